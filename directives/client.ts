import { type DirectiveNode, type GraphQLResolveInfo, getArgumentValues } from 'graphql';
import type { DirectiveArguments } from './applied.js';
import type { Wrap } from './chain.js';
import type { DataFetcher } from './wrapper.js';

/** What a directive does when a client applies it, given its arguments as graphql coerced them. */
export type ClientProcess = (args: DirectiveArguments, ...call: Parameters<Wrap>) => unknown;

/** Runs the directives that the client put on the field, inside those on the operation, which wrap each root field. */
export function clientDirectives(processes: ReadonlyMap<string, ClientProcess>): Wrap {
  return (env, fetcher) => {
    const { info } = env;
    const chain = appliedTo(info).reduceRight((inner: DataFetcher, node): DataFetcher => {
      const process = processes.get(node.name.value);
      const directive = info.schema.getDirective(node.name.value);
      if (!process || !directive) return inner;
      return (given) => process(getArgumentValues(directive, node, info.variableValues), given, inner);
    }, fetcher);
    return chain(env);
  };
}

function appliedTo({ path, operation, fieldNodes }: GraphQLResolveInfo): DirectiveNode[] {
  const applied = path.prev ? [] : [...(operation.directives ?? [])];
  // A field that is selected several times runs once, and so does each directive on it.
  const onField: DirectiveNode[] = [];
  for (const { directives = [] } of fieldNodes) {
    onField.push(...directives.filter(({ name }) => !onField.some((earlier) => earlier.name.value === name.value)));
  }
  return [...applied, ...onField];
}
