import { type DocumentNode, Kind, type SelectionSetNode } from 'graphql';
import { fragmentsOf } from '../fragments.js';
import type { Limits } from '../options.js';
import { overLimit } from './limits.js';

/** How many comparisons of two selections each unit of the cost limit allows. */
const COMPARISONS_PER_UNIT = 0.3;

/**
 * graphql's validation compares each two fields that merge into one, and each two fragments side by side. A short
 * document of one field, repeated, would keep it busy for a minute, so the pairs are counted first.
 */
export function checkRepeats(document: DocumentNode, limits: Limits): void {
  const fragments = fragmentsOf(document);
  const used = new Set<string>();
  let budget = Math.max(limits.cost, 1_000_000) * COMPARISONS_PER_UNIT;
  const spend = (comparisons: number): void => {
    budget -= comparisons;
    if (budget < 0) throw overLimit('cost', limits, ' It repeats the same fields or fragments too often.');
  };

  const count = (root: SelectionSetNode): void => {
    const pending = [[root]];
    for (let merged = pending.pop(); merged; merged = pending.pop()) {
      const byKey = new Map<string, { count: number; inner: SelectionSetNode[] }>();
      const spread = new Set<string>();
      let inline = 0;
      // `merged` grows as fragments are met.
      for (const { selections } of merged) {
        for (const node of selections) {
          if (node.kind === Kind.FIELD) {
            const key = (node.alias ?? node.name).value;
            const same = byKey.get(key) ?? { count: 0, inner: [] };
            // Arguments are compared too, and each inline fragment around a field compares it again.
            spend(
              ++same.count *
                (1 + inline / 10 + (node.arguments?.length ? (node.loc?.end ?? 0) - (node.loc?.start ?? 0) : 0) / 20),
            );
            if (node.selectionSet) same.inner.push(node.selectionSet);
            byKey.set(key, same);
          } else if (node.kind === Kind.INLINE_FRAGMENT) {
            inline++;
            merged.push(node.selectionSet);
          } else if (!spread.has(node.name.value)) {
            spend(spread.add(node.name.value).size);
            used.add(node.name.value);
            const fragment = fragments.get(node.name.value);
            if (fragment) merged.push(fragment.selectionSet);
          }
        }
      }
      for (const { inner } of byKey.values()) if (inner.length > 0) pending.push(inner);
    }
  };
  const definitions = document.definitions.filter((node) => 'selectionSet' in node);
  for (const node of definitions) if (node.kind === Kind.OPERATION_DEFINITION) count(node.selectionSet);
  // Validation goes through unused and doubled fragments too, before it refuses them.
  for (const node of definitions) {
    const isCounted =
      node.kind !== Kind.FRAGMENT_DEFINITION || (used.has(node.name.value) && fragments.get(node.name.value) === node);
    if (!isCounted) count(node.selectionSet);
  }
}
