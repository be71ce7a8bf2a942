import { isClass } from '../../../core/language/classes.js';
import { compare } from '../../../core/language/compare.js';
import { marksIn } from '../../../core/marks/decorator.js';
import type { Mark } from '../../../core/marks/marks.js';
import type { MarkRef } from '../../../core/model/field-model.js';
import { isAnyone } from '../../../restrict/restrict.js';
import type { Judging } from '../../../restrict/rule.js';
import type { Runtime } from '../../resolve/runtime.js';

export interface WrapperUse {
  readonly name: string;
  readonly options: unknown;
}

/** Gives the wrappers and rules that the schema holds the names that they have in the code. */
export class GuardNames {
  private readonly exported = new Map<unknown, string>();
  private readonly spelled = new Map<Mark, string>();

  constructor(private readonly runtime: Runtime) {
    const { linked } = runtime;
    for (const [name, value] of linked.modules.flatMap((exports) => Object.entries(exports))) {
      const [mark] = marksIn(value) ?? [];
      const key = mark?.kind === 'wrapper' && mark.options === undefined ? mark.caller : value;
      if (name !== 'default' && !(mark === undefined && typeof value === 'function'))
        this.exported.set(key, this.exported.get(key) ?? name);
    }
    for (const [id, { spellings = {} }] of linked.model.classes.entries()) {
      for (const [index, name] of Object.entries(spellings)) this.spelled.set(linked.mark([id, Number(index)]), name);
    }
  }

  wrapper(ref: MarkRef): WrapperUse {
    const mark = this.runtime.linked.mark(ref);
    if (mark.kind === 'restrict')
      return { name: `Restrict(${this.rules([this.runtime.book.rule(mark.factory)])})`, options: undefined };
    const options = 'options' in mark ? mark.options : undefined;
    const [use] = this.runtime.directives.uses([ref]);
    const caller = mark.kind === 'wrapper' ? mark.caller : undefined;
    const name =
      use?.[0].model.name ?? this.exported.get(caller) ?? this.spelled.get(mark) ?? (isClass(caller) && caller.name);
    return { name: name || 'unnamed wrapper', options };
  }

  /** The rules that judge a value declared as this type. */
  restrictions(type: string): string[] {
    return this.rules(this.runtime.book.checksOfType(type).map(({ rule }) => rule));
  }

  rules(rules: readonly Judging[]): string[] {
    return [...new Set(rules.map(({ given }) => given))]
      .map(
        (given) =>
          (isAnyone(given) ? 'Anyone' : isClass(given) ? given.name : this.exported.get(given)) || 'inline rule',
      )
      .sort(compare);
  }
}
