import { present } from '../../../core/language/invariants.js';
import { atIndex, blaming } from '../../../core/request/blame.js';
import { forbidden, notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { noCondition } from '../../../restrict/asking.js';
import type { Moment } from '../../../restrict/rule-book.js';
import { testsIn, truthOf } from '../../../restrict/truth.js';
import type { BoundRule, Caller } from '../policy/caller.js';
import { columnsOf } from '../policy/predicate.js';
import { cellOf, isSameValue } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Draft, RowAction } from './drafts.js';
import { operationOf } from './drafts.js';
import { Foresight } from './foresight.js';
import type { Finding, Knowledge } from './inquiry.js';
import { AS_IT_STANDS, Inquiry } from './inquiry.js';
import type { Created } from './prospects.js';
import { byPath } from './prospects.js';
import { References } from './references.js';
import { rehearse } from './rehearsal.js';

/**
 * `before` anything runs, `ahead` of the statement, and at the `end`. Where a `@Before` hook may change the values, they are
 * also looked at as they were `sent`, so that the answers which it could sway are given first.
 */
export type WriteMoment = 'before' | 'sent' | 'ahead' | 'end';

/** Judges the rows of one table in one write, by rules that are made before any of them is touched. */
export class Judge {
  /** The rows that the rules would refuse as things stand. A failure could tell their caller what other rows hold. */
  readonly doubts = new Map<Draft, Finding>();
  /** What to answer in place of the error of a row's `@Before` hook, which may tell of what the values refer to. */
  readonly refusalsAsSent = new Map<Draft, () => Error>();
  private readonly inquiry: Inquiry;
  private readonly references: References;
  private readonly foresight: Foresight;
  private rules:
    | {
        readonly writing: readonly BoundRule[];
        readonly reading: readonly BoundRule[];
        readonly naming: readonly BoundRule[];
      }
    | undefined;
  private readonly undecided = new Set<Draft>();

  constructor(
    private readonly caller: Caller,
    private readonly table: Table,
    private readonly action: RowAction,
    private readonly created: Created,
  ) {
    this.inquiry = new Inquiry(caller.session, table);
    this.references = new References(caller, table);
    this.foresight = new Foresight(table, operationOf(action), created);
  }

  /**
   * Throws for the first row that is refused.
   *
   * @param reader The caller with fresh rules, if the rows have changed since they were found, and must be readable still.
   */
  async at(moment: WriteMoment, drafts: readonly Draft[], reader?: Caller): Promise<void> {
    const { inquiry, foresight, table, operation } = this;
    if (reader) {
      const { each } = await reader.rulesOf(table, 'read');
      this.refuse(await new Inquiry(reader.session, table).findings(each, drafts, AS_IT_STANDS));
    }
    if (moment === 'before')
      return this.refuse(
        await inquiry.findings((await this.caller.rulesOf(this.table, operation)).each, drafts, AS_IT_STANDS),
      );
    if (this.action === 'delete') return;

    this.rules ??= await this.rulesForValues(drafts);
    const { writing, reading, naming } = this.rules;
    // Where the write rules are simply true, the read rules stand in for them, so that no row can make itself readable.
    const standsIn = writing.length === 0;
    const binding = (knowledge: Knowledge, some = drafts): Promise<Finding[]> =>
      standsIn ? this.unreadable(reading, some, knowledge) : inquiry.findings(writing, some, knowledge);
    if (moment === 'end') inquiry.forget((draft, test) => foresight.isToCome(draft, test));
    const misnamed = naming.length > 0 ? await this.misnamed(moment, naming, drafts) : [];

    switch (moment) {
      case 'sent': {
        const ahead = foresight.ahead(standsIn, drafts);
        const isUnsent = ({ previous, given, item }: Draft, column: Column): boolean =>
          !previous && !given.columns.has(column) && !item.tie?.set?.has(column);
        await binding({
          ...ahead,
          lacks: (draft, column) => isUnsent(draft, column) && cellOf(draft.row, column.member) === undefined,
        });
        const asSent = (knowledge: Knowledge): Knowledge => ({
          ...knowledge,
          lacks: (draft, column) => isUnsent(draft, column) || knowledge.lacks(draft, column),
        });
        const named =
          naming.length > 0 ? await inquiry.findings(naming, drafts, asSent(foresight.ahead(false, drafts))) : [];
        const refused = [...named, ...(await binding(asSent(ahead)))].filter(({ isRefused }) => isRefused);
        for (const finding of refused) this.refusalsAsSent.set(finding.draft, () => this.refusal(finding, refused));
        for (const { draft, columns } of await this.references.broken(drafts))
          if (!columns.some((column) => isUnsent(draft, column))) this.refusalsAsSent.set(draft, notFound);
        return;
      }
      case 'ahead': {
        const [broken] = await this.references.broken(drafts.filter(({ isStored }) => !isStored));
        if (broken) throw atIndex(notFound(), broken.draft.item.index);
        const ahead = foresight.ahead(standsIn, drafts);
        const open = await binding(ahead);
        this.refuse([...open.filter(({ isRefused }) => isRefused), ...misnamed]);

        for (const draft of drafts) this.doubts.delete(draft);
        for (const { draft } of open) this.undecided.add(draft);
        const guessing = (knowledge: Knowledge): Knowledge => ({ ...knowledge, lacks: () => false, isGuess: true });
        const waiting = [...new Set(open.map(({ draft }) => draft))];
        const unfilled = waiting.length > 0 ? await binding(guessing(ahead), waiting) : [];
        await this.rehearse(
          unfilled.filter(({ isRefused, draft, rule }) => isRefused && !draft.previous && isCode(rule)),
        );
        const doubted = [
          ...unfilled.filter(({ rule }) => !isCode(rule)),
          ...(standsIn ? [] : await this.unreadable(reading, drafts, guessing(foresight.ahead(true, drafts)))),
        ];
        for (const finding of doubted) if (finding.isRefused) this.doubts.set(finding.draft, finding);
        return;
      }
      case 'end': {
        const open = await binding(
          foresight.atTheEnd(standsIn),
          standsIn ? drafts.filter((draft) => this.undecided.has(draft)) : drafts,
        );
        return this.refuse([...open.filter(({ isRefused }) => isRefused || !standsIn), ...misnamed]);
      }
    }
  }

  /** Whether a row is still to be judged by a value that its statement gives. */
  get isUndecided(): boolean {
    return this.undecided.size > 0;
  }

  /** @param all The findings that it is among. */
  refusal({ draft, rule }: Finding, all: readonly Finding[] = []): Error {
    this.caller.refused(rule.rule, this.table, this.operation);
    const members = all.flatMap((each) => (each.draft === draft && each.rule.column?.shown) || []);
    return atIndex(rule.column ? blaming(forbidden(), members) : forbidden(), draft.item.index);
  }

  /** Asks rules in code again that have refused rows without their generated values, while those rows are not there. */
  private async rehearse(refusals: readonly Finding[]): Promise<void> {
    if (refusals.length === 0) return;
    const copies = await rehearse(this.caller.session, this.table, [...new Set(refusals.map(({ draft }) => draft))]);
    const rules = [...new Set(refusals.map(({ rule }) => rule))];
    this.refuse(copies ? await this.inquiry.findings(rules, copies, AS_IT_STANDS) : refusals);
  }

  /** The operation whose rules decide. */
  private get operation(): WriteOperation {
    return this.action === 'restore' ? 'delete' : this.action;
  }

  private refuse(findings: readonly Finding[]): void {
    if (findings[0]) throw this.refusal(findings[0], findings);
  }

  /** The rules on the members that are named have judged the rows as they stood, once this returns. */
  private async rulesForValues(drafts: readonly Draft[]): Promise<NonNullable<Judge['rules']>> {
    const { caller, table, operation } = this;
    const rulesAt = async (moment: Moment, column?: Column): Promise<BoundRule[]> => {
      const { each, other } = await caller.rulesOf(table, moment, column);
      if (other && column) throw noCondition(other, present(table.type), 'a column rule');
      return each
        .filter(({ logic }) => logic !== true)
        .map(({ rule, logic }) => ({ rule, logic: this.created.size > 0 ? byPath(logic) : logic, column }));
    };
    const afterwards = operation === 'update' ? 'updated' : operation;
    const writing = await rulesAt(afterwards);
    const reading = (await rulesAt('read')).filter(({ rule }) => !writing.some((each) => each.rule === rule));
    const [before, naming]: [BoundRule[], BoundRule[]] = [[], []];
    for (const column of table.columns) {
      if (!column.restricted || !drafts.some(({ given }) => given.columns.has(column))) continue;
      const seeing = await rulesAt('read', column);
      if (operation === 'update') before.push(...seeing, ...(await rulesAt(operation, column)));
      naming.push(...seeing, ...(await rulesAt(afterwards, column)));
    }
    if (before.length > 0) {
      const asTheyStood = drafts.map((draft) => ({ ...draft, row: present(draft.previous) }));
      this.refuse(await this.inquiry.findings(before, asTheyStood, AS_IT_STANDS));
    }
    return { writing, reading, naming };
  }

  /** What the rules on the members that are named refuse of the new values. */
  private async misnamed(
    moment: WriteMoment,
    rules: readonly BoundRule[],
    drafts: readonly Draft[],
  ): Promise<Finding[]> {
    const { inquiry, foresight } = this;
    const open = await inquiry.findings(
      rules,
      drafts,
      moment === 'end' ? foresight.atTheEnd(false) : foresight.ahead(false, drafts),
    );
    if (moment === 'ahead') for (const { draft } of open) this.undecided.add(draft);
    return open.filter(({ isRefused }) => isRefused || moment === 'end');
  }

  /** The findings of the read rules. A row that was read is asked only if it changes what they read. */
  private async unreadable(
    rules: readonly BoundRule[],
    drafts: readonly Draft[],
    knowledge: Knowledge,
  ): Promise<Finding[]> {
    if (rules.length === 0) return [];
    const tests = rules.flatMap(({ logic }) => testsIn(logic));
    const isAffected = ({ row, previous, given }: Draft): boolean =>
      !previous ||
      given.nested.size > 0 ||
      tests.some(
        (test) =>
          'allow' in test ||
          columnsOf(test).some(
            (column) => !isSameValue(column, cellOf(row, column.member), cellOf(previous, column.member)),
          ),
      );
    // A rule that has looked up nothing for a founder may be plain false.
    return (await this.inquiry.findings(rules, drafts.filter(isAffected), knowledge)).filter(
      ({ draft, rule }) => !this.foresight.isFounding(draft) || truthOf(rule.logic, () => undefined) !== false,
    );
  }
}

function isCode({ logic }: BoundRule): boolean {
  return testsIn(logic).some((test) => 'allow' in test);
}
