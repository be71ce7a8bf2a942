import { after } from '../../../core/language/maybe-async.js';
import type { FieldModel, MarkRef } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import { forbidden } from '../../../core/request/request-errors.js';
import { scopeOf } from '../../../core/request/scope.js';
import type { Wrap } from '../../../directives/chain.js';
import { type Denials, guardNameOf } from '../../../restrict/denials.js';
import { isAnyone } from '../../../restrict/restrict.js';
import type { Check, RuleBook } from '../../../restrict/rule-book.js';
import { passes } from '../../../restrict/verdicts.js';
/** Runs a field only if the rule on its member allows the row. Otherwise it is null. */
export function columnRule(
  { linked, book, denials }: { readonly linked: LinkedModel; readonly book: RuleBook; readonly denials: Denials },
  ref: MarkRef,
  { type }: FieldModel,
): Wrap {
  const mark = linked.mark(ref);
  const [owner, factory] = [linked.class(ref[0]), mark.kind === 'restrict' && mark.factory];
  const denial = () => ({ guard: guardNameOf(book.rule(factory).given), type: owner.name, operation: 'read' }) as const;
  let checks: readonly Check[] | undefined;
  return (env, fetcher) => {
    // Not before the build has seen that the rule can be made.
    checks ??= isAnyone(book.rule(factory).given) ? [] : [book.checkOfMember(owner, factory, env.info.parentType.name)];
    return after(passes(env.source, checks, 0, scopeOf(env.info)), (isAllowed) => {
      if (isAllowed) return fetcher(env);
      if (type.nullable) {
        if (denials.onHidden) denials.tell(env.info, { ...denial(), member: mark.member }, denials.onHidden);
        return null;
      }
      // A subclass with the rule is shown as a parent without it.
      denials.tell(env.info, denial());
      throw forbidden();
    });
  };
}
