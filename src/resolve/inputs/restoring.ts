import { inspect } from 'node:util';
import { isData } from '../../../core/language/classes.js';
import { itemAt } from '../../../core/language/invariants.js';
import type { TypeRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';

import { transformsLists } from './list-transforms.js';

import { own } from './values.js';

/**
 * A schema's output, with the input fields put back that it dropped for not mentioning them. The inside of a scalar, such
 * as `Json`, has no fields, so what a schema strips there stays stripped.
 */
export function restored(linked: LinkedModel, ref: TypeRef, given: unknown, output: unknown, schema: unknown): unknown {
  const type = linked.type(innermost(ref).name);
  if (type?.kind !== 'input' && type?.kind !== 'oneOf') return output;
  if (ref.kind === 'list') {
    if (!Array.isArray(given) || !Array.isArray(output)) return output;
    const sources = sourcesOf(given, output, schema, (item) => leavesOf(linked, ref.of, item));
    return output.map((item, index) => restored(linked, ref.of, sources[index], item, schema));
  }
  if (!isData(given) || !isData(output) || Array.isArray(output)) return output;
  const inner = type.fields
    .filter(({ name }) => Object.hasOwn(output, name))
    .map(({ name, type: field }) => [name, restored(linked, field, own(given, name), output[name], schema)]);
  // Two members of a one-of would be none.
  return { ...(type.kind === 'input' && given), ...output, ...Object.fromEntries(inner) };
}

/**
 * The item that each output came from. A schema may sort and filter, and makes new objects, so items are known by the
 * values that it left alone. Those that are alike in all of them are taken to keep their order.
 */
function sourcesOf(
  given: readonly unknown[],
  output: readonly unknown[],
  schema: unknown,
  describe: (item: unknown) => Leaves,
): unknown[] {
  const [before, now] = [given.map(describe), output.map(describe)];
  const paths = [...new Set(now.flatMap((leaves) => [...leaves.keys()]))];
  const stable = paths.filter((path) => {
    const left = groupedBy(before, (leaves) => leaves.get(path));
    return now.every((leaves) => left.get(leaves.get(path))?.pop() !== undefined);
  });
  const signature = (leaves: Leaves): string => JSON.stringify(stable.map((path) => leaves.get(path)));
  const [candidates, results] = [groupedBy(before, signature), groupedBy(now, signature)];

  const dropsFields = before.some((leaves) => [...leaves.keys()].some((path) => !paths.includes(path)));
  let reorders: boolean | undefined;
  const mayReorder = (): boolean => (reorders ??= transformsLists(schema));
  const sources: unknown[] = [];
  for (const [key, positions] of results) {
    const from = candidates.get(key) ?? [];
    const isGuess =
      stable.length < paths.length && (from.length !== positions.length || (from.length > 1 && mayReorder()));
    if (isGuess) {
      if (dropsFields) {
        throw new TypeError(
          'A validator changed a list and the items in it, so the fields that it dropped cannot be put back. Mention every field in its schema.',
        );
      }
      continue;
    }
    for (const [index, position] of positions.entries()) sources[position] = itemAt(given, from[index]);
  }
  return sources;
}

/** How far into an item its scalars are looked for. */
const DEEPEST = 3;

type Leaves = ReadonlyMap<string, string>;

/** An item's scalars by their paths, as text that trimming and a change of case leave alone. */
function leavesOf(linked: LinkedModel, itemType: TypeRef, item: unknown): Leaves {
  const leaves = new Map<string, string>();
  const visit = (ref: TypeRef, value: unknown, path: string, depth: number): void => {
    if (ref.kind === 'list' && Array.isArray(value)) {
      if (depth < DEEPEST) visit(ref.of, value[0], `${path}.0`, depth + 1);
      return;
    }
    const type = linked.type(innermost(ref).name);
    if ((type?.kind === 'input' || type?.kind === 'oneOf') && isData(value)) {
      for (const field of depth < DEEPEST ? type.fields : [])
        visit(field.type, own(value, field.name), `${path}.${field.name}`, depth + 1);
    } else if (value !== undefined) {
      leaves.set(path, (typeof value === 'string' ? value.trim() : inspect(value)).toLowerCase());
    }
  };
  visit(itemType, item, '', 0);
  return leaves;
}

/** The positions of `items` by their key. */
function groupedBy<K>(items: readonly Leaves[], keyOf: (item: Leaves) => K): Map<K, number[]> {
  const groups = new Map<K, number[]>();
  for (const [index, item] of items.entries()) groups.get(keyOf(item))?.push(index) ?? groups.set(keyOf(item), [index]);
  return groups;
}
