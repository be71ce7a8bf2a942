import type { Node } from 'typescript/ast';
import { isTypeQueryNode } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import { spelledIn } from './derivation.js';
import type { Questions } from './questions.js';

/** The keys of the `as const` object behind `(typeof Status)[keyof typeof Status]`, by their values. */
export function keysByValue(
  asking: Pick<Questions, 'checker' | 'symbols'>,
  values: readonly string[],
  written: Node | undefined,
): Map<string, TsSymbol> | undefined {
  for (const query of written ? spelledIn(asking, written, isTypeQueryNode) : []) {
    const properties = asking.checker.getTypeFromTypeNode(query).getProperties();
    const keys = new Map<string, TsSymbol>();
    for (const [index, type] of asking.symbols.ofAll(properties).entries()) {
      const key = properties[index];
      if (key && type.isStringLiteralType() && values.includes(type.value) && !keys.has(type.value))
        keys.set(type.value, key);
    }
    if (keys.size === values.length) return keys;
  }
  return undefined;
}
