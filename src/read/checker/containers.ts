import type { Type } from 'typescript/sync';
import type { Classifier } from './classify.js';
import type { Questions } from './questions.js';
import type { Shape } from './shapes.js';

/** `Readonly<Ticket>` is a `Ticket` to any client. */
export function insideReadonly(
  { symbols, classifier }: Pick<Questions, 'symbols' | 'classifier'>,
  type: Type,
): Shape | undefined {
  const alias = type.getAliasSymbol();
  const [inner] = alias?.name === 'Readonly' && symbols.isBuiltIn(alias) ? type.getAliasTypeArguments() : [];
  return inner && classifier.of(inner).shape;
}

/** `T`, for `T[]`. */
export function itemOf(classifier: Classifier, type: Type): Type | undefined {
  const { shape } = classifier.of(type);
  return shape.kind === 'list' && !shape.collection ? shape.item : undefined;
}

/** One answer of a batch: `T`, for `T[]`, `Map<K, T>` or a promise of either. */
export function answerOf(classifier: Classifier, returns: Type): Type | undefined {
  const [only, ...others] = classifier.of(returns).parts;
  return itemOf(classifier, returns) ?? (only && others.length === 0 ? classifier.mapValueOf(only) : undefined);
}

export function mayBeAbsent(classifier: Classifier, type: Type): boolean {
  const { nullable } = classifier.of(type);
  return nullable === 'undefined' || nullable === 'either';
}
