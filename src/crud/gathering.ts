import DataLoader from 'dataloader';
import type { Scope } from '../../core/request/scope.js';

/** Gathers what one scope asks of `owner` in one turn of the event loop, by `kind`, into one call of `answer`. */
export function gathered<Question, Reply>(
  scope: Scope,
  owner: object,
  kind: unknown,
  question: Question,
  answer: (questions: readonly Question[]) => Promise<readonly Reply[]>,
): Promise<Reply> {
  // Only this function fills the owner's slot, and each kind has one type of question.
  const loaders = (scope.recall(owner) as Map<unknown, DataLoader<Question, Reply>> | undefined) ?? new Map();
  if (!loaders.has(kind)) scope.keep(owner, loaders.set(kind, new DataLoader(answer, { cache: false })));
  return loaders.get(kind).load(question);
}
