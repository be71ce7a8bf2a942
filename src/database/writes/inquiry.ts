// Each test of a rule is answered once for a row, as early as it can be. It is asked again only if a member that it reads has
// changed. So nothing that a write does can change an answer that it has been given.

import { zip } from '../../../core/language/invariants.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, isPromise, mapAll } from '../../../core/language/maybe-async.js';
import type { Truth } from '../../../restrict/truth.js';
import { truthOf } from '../../../restrict/truth.js';
import type { Session } from '../connection/session.js';
import type { BoundRule, CodeTest } from '../policy/caller.js';
import { holds } from '../policy/in-memory.js';
import type { ColumnTest, Predicate, RowsTest } from '../policy/predicate.js';
import { columnsOf } from '../policy/predicate.js';
import { truthsOf } from '../reads/read.js';
import { encodeWhole } from '../schema/codecs.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { absenceOf, cellOf, cellsOf } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { eachOf } from './drafts.js';

export type Test = ColumnTest | RowsTest | CodeTest;

/** What is known at one moment of a write. */
export interface Knowledge {
  /** Whether the row is yet to get its value. */
  lacks(draft: Draft, column: Column): boolean;
  /** Whether a test has to wait, whatever its row's values are. */
  waits(draft: Draft, test: Test): boolean;
  /** Whether there can be no rows on the other side, as there are none below a row that is new and alone. */
  isEmpty(draft: Draft, relation: Relation): boolean;
  /** Whether values that the rows lack are taken for null. A rule that throws at one has then refused. */
  readonly isGuess?: boolean;
  /** What to ask the database: the test at its best and at its worst, or itself if nothing is to come. */
  boundsOf(test: RowsTest): readonly [best: RowsTest, worst: RowsTest];
}

/** The rows as they stand, with nothing to come. */
export const AS_IT_STANDS: Knowledge = {
  lacks: () => false,
  waits: () => false,
  isEmpty: () => false,
  boundsOf: (test) => [test, test],
};

/** A rule that does not allow a row, or not yet. */
export interface Finding {
  readonly draft: Draft;
  readonly rule: BoundRule;
  readonly isRefused: boolean;
}

interface Answer {
  readonly truth: Truth;
  /** What a rule in code threw. */
  readonly failure?: { readonly error: unknown };
  /** The columns that it rests on, and their values. */
  readonly columns: readonly Column[];
  readonly values: unknown;
  readonly knowledge: Knowledge;
}

/** The answers that the rows of one table have been given in one write. */
export class Inquiry {
  private readonly answers = new Map<Test, Map<Draft, Answer>>();

  constructor(
    private readonly session: Session,
    private readonly table: Table,
  ) {}

  /** In the order of the rows. What memory cannot tell takes one statement. */
  async findings(rules: readonly BoundRule[], drafts: readonly Draft[], knowledge: Knowledge): Promise<Finding[]> {
    const [findings, wanted] = this.survey(rules, drafts, knowledge);
    if (wanted.size === 0) return findings;
    await this.ask(wanted, knowledge);
    return this.survey(rules, drafts, knowledge)[0];
  }

  /** Drops the answers to tests that were to wait, and were answered for the row as it stood. */
  forget(isOutdated: (draft: Draft, test: Test) => boolean): void {
    for (const [test, answers] of this.answers)
      for (const draft of answers.keys()) if (isOutdated(draft, test)) answers.delete(draft);
  }

  private survey(
    rules: readonly BoundRule[],
    drafts: readonly Draft[],
    knowledge: Knowledge,
  ): [Finding[], Map<Test, Set<Draft>>] {
    const [findings, wanted, open] = [[] as Finding[], new Map<Test, Set<Draft>>(), [] as Test[]];
    eachOf(drafts, (draft) => {
      for (const rule of rules) {
        // A rule on a column is asked only of the writes that name it.
        if (rule.column && !draft.given.columns.has(rule.column)) continue;
        open.length = 0;
        const truth = truthOf(rule.logic, (test) => this.known(draft, test, knowledge, open));
        if (truth === true) continue;
        findings.push({ draft, rule, isRefused: truth !== undefined });
        // Even if it is refused: a hook may yet change the member that decides that, and must not sway the other tests.
        for (const test of open) wanted.get(test)?.add(draft) ?? wanted.set(test, new Set([draft]));
      }
    });
    return [findings, wanted];
  }

  /** @param open Gets the test, if it can be asked and has not been. */
  private known(draft: Draft, test: Test, knowledge: Knowledge, open: Test[]): Truth {
    if (knowledge.waits(draft, test)) return undefined;
    const { row } = draft;
    if ('column' in test) {
      if (knowledge.lacks(draft, test.column)) return undefined;
      const truth = holds(test, cellOf(row, test.column.member));
      if (truth !== undefined) return truth;
    } else if ('relation' in test) {
      const { relation, quantifier } = test;
      if (knowledge.isEmpty(draft, relation)) return quantifier !== 'some';
      if (relation.from.some((column) => knowledge.lacks(draft, column))) return undefined;
      if (cellsOf(relation.from, row).some((value) => value === null || value === undefined))
        return quantifier !== 'some';
    }
    const answer = this.answers.get(test)?.get(draft);
    const holdsStill = answer && (answer.truth !== undefined || answer.knowledge === knowledge);
    if (!holdsStill || answer.values !== valuesOf(answer.columns, row)) return void open.push(test);
    if (answer.columns.some((column) => knowledge.lacks(draft, column))) return undefined;
    if (answer.failure && !knowledge.isGuess) throw answer.failure.error;
    return answer.truth;
  }

  private async ask(wanted: ReadonlyMap<Test, ReadonlySet<Draft>>, knowledge: Knowledge): Promise<void> {
    const keep = (test: Test, draft: Draft, answer: Pick<Answer, 'truth' | 'failure' | 'columns'>): void => {
      const answers = this.answers.get(test) ?? new Map();
      this.answers.set(test, answers.set(draft, { ...answer, values: valuesOf(answer.columns, draft.row), knowledge }));
    };
    const [tests, predicates, askers] = [
      new Map<ColumnTest | RowsTest, number[]>(),
      [] as Predicate[],
      new Set<Draft>(),
    ];
    for (const [test, drafts] of wanted) {
      if (!('column' in test || 'relation' in test)) {
        // All at once, so that what they load is batched.
        await mapAll([...drafts], (draft) => after(this.run(test, draft.row), (answer) => keep(test, draft, answer)));
        continue;
      }
      const bounds = new Set<ColumnTest | RowsTest>('relation' in test ? knowledge.boundsOf(test) : [test]);
      tests.set(
        test,
        [...bounds].map((each) => predicates.push({ kind: 'test', test: each }) - 1),
      );
      for (const draft of drafts) askers.add(draft);
    }
    if (tests.size === 0) return;
    const columns = [...tests.keys()].flatMap(columnsOf);
    const rows = [...askers].map(({ row }) =>
      Object.fromEntries(columns.map(({ member }) => [member, cellOf(row, member)])),
    );
    for (const [draft, truths] of zip([...askers], await truthsOf(this.session, this.table, predicates, rows))) {
      for (const [test, positions] of tests) {
        const [best, worst = best] = positions.map((position) => truths[position]);
        if (wanted.get(test)?.has(draft))
          keep(test, draft, { truth: best === worst ? best : undefined, columns: columnsOf(test) });
      }
    }
  }

  /** Runs a rule in code, and sees which members it reads. */
  private run(test: CodeTest, row: Row): MaybePromise<Pick<Answer, 'truth' | 'failure' | 'columns'>> {
    const { table } = this;
    const columns: Column[] = [];
    const watched = new Proxy(row, {
      get(target, member, receiver) {
        const column = typeof member === 'string' ? table.find(member) : undefined;
        columns.push(...(column ? [column] : (table.relations.get(String(member))?.from ?? [])));
        const value = Reflect.get(target, member, receiver);
        return column ? (value ?? absenceOf(column)) : value;
      },
    });
    const answered = (verdict: unknown): Pick<Answer, 'truth' | 'columns'> => ({ truth: verdict === true, columns });
    const failed = (error: unknown): Pick<Answer, 'truth' | 'failure' | 'columns'> => ({
      truth: false,
      failure: { error },
      columns,
    });
    try {
      const verdict = test.allow(watched);
      return isPromise(verdict) ? Promise.resolve(verdict).then(answered, failed) : answered(verdict);
    } catch (error) {
      return failed(error);
    }
  }
}

function valuesOf(columns: readonly Column[], row: Row): unknown {
  return identityOf(columns.map((column) => encodeWhole(column, cellOf(row, column.member))));
}
