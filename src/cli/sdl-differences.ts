import { diffArrays } from 'diff';
import { type ASTNode, type DefinitionNode, Kind, parse, print, visit } from 'graphql';
import { compare } from '../../core/language/compare.js';
import { ROOT_TYPE_NAMES } from '../../core/model/model.js';

/** The lines in which two schemas differ in meaning, as in a diff, under the first line of each definition. */
export function differencesBetween(before: string, now: string): string[] {
  const [old, fresh] = [definitionsIn(before), definitionsIn(now)];
  return [...new Set([...old.keys(), ...fresh.keys()])].sort(compare).flatMap((name) => {
    const changes = diffArrays(old.get(name) ?? [], fresh.get(name) ?? []);
    if (!changes.some(({ added, removed }) => added || removed)) return [];
    return changes.flatMap(({ added, removed, value }) =>
      added || removed
        ? value.map((line) => `${added ? '+' : '-'}${line}`)
        : value.filter((line) => /^[a-z}]/.test(line)).map((line) => ` ${line}`),
    );
  });
}

/** The lines of each definition, with its extensions merged in, and all whose order means nothing sorted. */
function definitionsIn(sdl: string): Map<string, string[]> {
  const byName = new Map<string, DefinitionNode>();
  const { definitions } = parse(sdl, { noLocation: true });
  const isExtension = ({ kind }: DefinitionNode): number => Number(kind.endsWith('Extension'));
  for (const node of definitions.toSorted((a, b) => isExtension(a) - isExtension(b))) {
    const name = `${node.kind === Kind.DIRECTIVE_DEFINITION ? '@' : ''}${('name' in node && node.name?.value) || ''}`;
    const first = byName.get(name);
    byName.set(
      name,
      first ? { ...first, ...listsOf(first, (list, key) => [...list, ...(Reflect.get(node, key) ?? [])]) } : node,
    );
  }
  const schema = byName.get('');
  if (schema && saysNothing(schema)) byName.delete('');
  return new Map([...byName].map(([name, node]) => [name, print(normalized(node)).split('\n')]));
}

/** `schema { query: Query }` */
function saysNothing(node: DefinitionNode): boolean {
  return (
    node.kind === Kind.SCHEMA_DEFINITION &&
    !node.description &&
    !node.directives?.length &&
    node.operationTypes.every(({ operation, type }) => ROOT_TYPE_NAMES[operation] === type.name.value)
  );
}

const LISTS = ['fields', 'arguments', 'values', 'interfaces', 'types', 'locations', 'operationTypes', 'directives'];

function listsOf(node: ASTNode, change: (list: readonly ASTNode[], key: string) => ASTNode[]): object {
  return Object.fromEntries(
    LISTS.filter((key) => key in node).map((key) => [key, change(Reflect.get(node, key) ?? [], key)]),
  );
}

function normalized(definition: DefinitionNode): DefinitionNode {
  const nameOf = (node: ASTNode): string => ('name' in node && node.name ? node.name.value : print(node));
  return visit(definition, {
    leave(node, key) {
      if (node.kind === Kind.STRING) return { ...node, block: key === 'description' };
      if (node.kind === Kind.FLOAT) return { ...node, value: String(Number(node.value)) };
      return node.kind === Kind.LIST
        ? undefined
        : { ...node, ...listsOf(node, (list) => list.toSorted((a, b) => compare(nameOf(a), nameOf(b)))) };
    },
  });
}
