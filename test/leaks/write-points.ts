// The enforcement points of a write and its transaction, in the form that enforcement-points.ts describes.

export const WRITE_POINTS = {
  'src/database/writes/hooks.ts': [
    ["a hook's rules follow the statement", 'this.caller?.renew();', '', 'database/tables-shared'],
  ],
  'src/database/writes/writer.ts': [
    ['a write is judged before', "await judge.at('before', drafts);", '', 'database/write-oracle'],
    [
      'values are judged ahead of their statement',
      "await judge.at(hasHooks ? 'sent' : 'ahead', drafts);",
      "if (hasHooks) await judge.at('sent', drafts);",
      'database/write-oracle',
    ],
    [
      'values are judged before a hook can vouch for them',
      "await judge.at(hasHooks ? 'sent' : 'ahead', drafts);",
      "if (!hasHooks) await judge.at('ahead', drafts);",
      'database/write-oracle',
    ],
    [
      'values are judged after a @Before hook',
      "await judge.at('ahead', turn);\n        //",
      '//',
      'database/write-oracle',
    ],
    [
      'a hook can take a permission away',
      'if (session.changes > judged) await',
      'if (false) await',
      'database/write-oracle',
    ],
    ['a write is judged at the end', "await judge.at('end', drafts, caller);", '', 'database/write-oracle'],
    [
      'nested rows are judged before anything is written',
      'if (!items[0]?.tie) await',
      'if (false) await',
      'database/write-oracle',
    ],
    ['rules follow a write', '.finally(() => outer.renew())', '', 'database/tables-shared'],
    ['a hook sees the rows before its own', 'looksAround(table, operation)', 'false', 'database/tables-shared'],
    ['a refusal comes before a later failure', 'throw judge.refusal(doubt);', ';', 'database/write-oracle'],
    [
      "a refusal comes before a @Before hook's error",
      'judge.refusalsAsSent.get(draft)?.()',
      'undefined',
      'database/write-oracle',
    ],
    [
      'a row that a hook changed is judged in its turn',
      "await this.judgeOf(caller, table, action).at('before', [draft], caller);",
      '',
      'database/tables-shared',
    ],
    ['a rollback ends the vouching', 'RowNotes.set(row, undefined)', '0', 'database/tables-shared'],
    ['a stale version is refused', 'if (stale) throw', 'if (false) throw', 'database/write-properties'],
    ['a write needs a rule', '!caller.mayWrite(table, operation)', 'false', 'database/tables-written'],
  ],
  'src/database/writes/judge.ts': [
    ['a written row must be readable', 'if (reader) {', 'if (false) {', 'database/write-oracle'],
    [
      'read rules stand in for write rules that are true',
      'standsIn = writing.length === 0',
      'standsIn = false',
      'database/write-oracle',
    ],
    ['a row that is referred to must be visible', 'if (broken) throw', 'if (false) throw', 'database/write-oracle'],
    [
      "a hidden row comes before a hook's error",
      'this.refusalsAsSent.set(draft, notFound);',
      ';',
      'database/write-oracle',
    ],
    [
      'a refusal comes before a conflict',
      '...open.filter(({ isRefused }) => isRefused), ',
      '',
      'database/write-oracle',
    ],
    [
      'an unreadable row is told of no conflict',
      'this.doubts.set(finding.draft, finding);',
      ';',
      'database/write-oracle',
    ],
    ['a rule that waited is judged at the end', 'isRefused || !standsIn', 'false', 'database/write-oracle'],
    ['a named member is judged as its row stood', 'if (before.length > 0)', 'if (false)', 'database/write-oracle'],
    [
      'a named member is judged by the new values',
      'misnamed = naming.length > 0 ?',
      'misnamed = false ?',
      'database/write-oracle',
    ],
    ['naming a member needs its read rule', "await rulesAt('read', column)", '[]', 'database/write-oracle'],
    ['naming a member needs its write rule', '...(await rulesAt(afterwards, column))', '', 'database/write-oracle'],
    ["a member's refusal comes before a @Before hook's error", '[...named, ', '[', 'database/write-order'],
    ['a restore needs the delete rules', "'restore' ? 'delete'", "'restore' ? 'read'", 'database/write-oracle'],
  ],
  'src/database/writes/locking.ts': [
    [
      "a nested write reaches only its parent's rows",
      'if (!isTied) throw',
      'if (!row) throw',
      'database/write-properties',
    ],
    [
      'only a deleted row is restored',
      "'deleted' : caller.presence",
      "'any' : caller.presence",
      'database/write-oracle',
    ],
    ['a deleted row is not written', "'deleted' : caller.presence", "'deleted' : 'any'", 'database/write-oracle'],
  ],
  'src/database/writes/inquiry.ts': [
    [
      'a hook cannot change an answer that was given',
      'this.answers.get(test)?.get(draft);',
      '[this.answers.get(test)?.get(draft)].find((each) => each?.knowledge === knowledge);',
      'database/write-oracle',
    ],
    [
      'a changed member is judged again',
      'answer.values !== valuesOf(answer.columns, row)',
      'false',
      'database/tables-ordinary',
    ],
    ['a rule in code must answer true', 'truth: verdict === true', 'truth: true', 'database/tables-shared'],
  ],
  'src/database/writes/references.ts': [
    ['a hidden row cannot be referred to', 'row !== undefined);', 'true);', 'database/write-oracle'],
    ['a deleted row cannot be referred to', "presence: 'live'", "presence: 'any'", 'database/write-oracle'],
  ],
  'src/database/writes/sets.ts': [
    [
      'a write of a set needs a rule, though no row matches',
      'await writer.admit(caller, table, action);',
      '',
      'database/tables-sets',
    ],
    [
      'an upsert needs rules for create and update',
      'await writer.admit(caller, table, operation);',
      ';',
      'database/tables-sets',
    ],
    [
      "an upsert's updates earn no permission for its creates",
      "await writer.run(table, 'create', creates, update)",
      "await update().then(() => writer.run(table, 'create', creates))",
      'database/write-order',
    ],
    [
      'an upsert matches only a visible row',
      "forLocking(caller), { kind: 'keys', table, by, keys, lock",
      "{ ...caller, rulesOf: () => ({ predicate: true, each: [] }) }, { kind: 'keys', table, by, keys, lock",
      'database/write-oracle',
    ],
  ],
  'src/database/writes/nested.ts': [
    ['only a linked row is reached', 'if (unlinked >= 0) throw', 'if (false) throw', 'database/write-oracle'],
    [
      'only a visible row is linked',
      'if (!row) throw missing(place);',
      'if (!row) return [];',
      'database/write-oracle',
    ],
    ['a nested row is tied to its parent', 'was: new Map(link), set:', 'set:', 'database/write-oracle'],
  ],
  'src/database/writes/drafts.ts': [
    [
      'a nested update cannot move its row',
      'if (moved.length > 0) throw',
      'if (false) throw',
      'database/write-properties',
    ],
  ],
  'src/database/writes/storing.ts': [
    ['a bulk write names the row that failed', 'mayHalve && some.length > 1', 'false', 'database/write-oracle'],
    ['a key cannot change', 'if (moved.length > 0) throw', 'if (false) throw', 'database/tables-ordinary'],
  ],
  'src/database/connection/transaction.ts': [
    ['a transaction ends', "joined || this.state === 'open'", 'true', 'database/write-oracle'],
    [
      'a call that was not awaited ends before its transaction',
      '(this.turns.takeIfFree() ?? (await this.turns.take()))();',
      '',
      'database/write-oracle',
    ],
    [
      'a failed write is undone',
      'await this.undo().catch(() => {});',
      "await this.end([this.outer ? 'select' : 'commit']).catch(() => {});",
      'database/write-oracle',
    ],
    [
      'a swallowed failure fails the transaction',
      'if (this.failure) throw',
      'if (false) throw',
      'database/tables-written',
    ],
  ],
};
