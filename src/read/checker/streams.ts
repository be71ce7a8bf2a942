import { type Type, TypeFlags } from 'typescript/sync';
import type { Questions } from './questions.js';
import type { Symbols } from './symbols.js';

/** The type of the events of an Observable or an AsyncIterable, or of a promise of one. */
export function streamedBy(questions: Pick<Questions, 'symbols' | 'classifier'>, type: Type): Type | undefined {
  const { parts, nullable } = questions.classifier.peel(type);
  const events = parts.map((part) => observed(questions.symbols, part) ?? iterated(questions, part));
  if (nullable || events.includes(undefined)) return undefined;
  // `EMPTY` is an Observable of never, and fits any other.
  const [event, ...others] = new Set(events.filter((each) => each && !(each.flags & TypeFlags.Never)));
  return others.length === 0 ? (event ?? events[0]) : undefined;
}

/** Read from `forEach((value: T) => void)`, so that subjects and other subclasses count. */
function observed(symbols: Symbols, type: Type): Type | undefined {
  if (!memberType(symbols, type, /^subscribe$/)) return undefined;
  const callback = memberType(symbols, type, /^forEach$/)
    ?.getCallSignatures()[0]
    ?.getTypeParameterAtPosition(0);
  return callback?.getCallSignatures()[0]?.getTypeParameterAtPosition(0);
}

/** Read from the results of `[Symbol.asyncIterator]().next()` that are not done. */
function iterated({ symbols, classifier }: Pick<Questions, 'symbols' | 'classifier'>, type: Type): Type | undefined {
  const call = (owner: Type | undefined, name: RegExp): Type | undefined =>
    owner && memberType(symbols, owner, name)?.getCallSignatures()[0]?.getReturnType();
  const result = call(call(type, /^__@asyncIterator\b/), /^next$/);
  const isDone = (part: Type): boolean => {
    const done = memberType(symbols, part, /^done$/);
    return done?.isBooleanLiteralType() === true && done.value;
  };
  const yielded = result && classifier.peel(result).parts.find((part) => !isDone(part));
  return yielded && memberType(symbols, yielded, /^value$/);
}

function memberType(symbols: Symbols, type: Type, name: RegExp): Type | undefined {
  const member = type.getProperties().find((property) => name.test(property.name));
  return member && symbols.of(member);
}
