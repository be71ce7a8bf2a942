// The enforcement points of tables and their reads, in the form that enforcement-points.ts describes.

export const TABLE_POINTS = {
  'src/database/policy/visible.ts': [
    ['a table is named with its rule', 'meets(policy.rowsOf(table))', 'true', 'database/tables'],
    [
      "a filter's relations see only visible rows",
      'visible(relation.target, policy,',
      'visible(relation.target, UNRESTRICTED,',
      'database/properties',
    ],
    [
      'a link is visible too',
      'visible(through.table, policy)',
      'visible(through.table, UNRESTRICTED)',
      'database/tables-ordinary',
    ],
    ['an unknown does not pass for every', "is(inner, 'not true')", 'negated(inner)', 'database/properties'],
    [
      'filters and sorts see null in a hidden cell',
      'policy.cellsOf(column) : true',
      'true : true',
      'database/properties',
    ],
    ['a deleted row is absent', 'and(isPresent,', 'and(true,', 'database/properties'],
    ['a Many has no deleted row', "onDelete ? 'any' : 'live'", "'any'", 'database/properties'],
    ['a Ref still leads to a deleted row', "onDelete ? 'any' : 'live'", "'live'", 'database/properties'],
    ["a rule's Ref leads to no deleted row", 'policy === UNRESTRICTED ?', 'false ?', 'database/properties'],
  ],
  'src/database/reads/page-query.ts': [
    [
      'a cursor holds no hidden cell',
      '...sorted.map(row.cell)',
      '...sorted.map(row.stored.cell)',
      'database/properties',
    ],
  ],
  'src/database/reads/groups.ts': [
    [
      'an aggregate is of visible rows',
      'visible(table, policy,',
      'visible(table, { ...policy, rowsOf: () => true },',
      'database/properties',
    ],
    [
      'an aggregate skips hidden cells',
      'measured.map(row.cell)',
      'measured.map(row.stored.cell)',
      'database/properties',
    ],
    [
      'hidden cells are one group',
      'visible(table, policy,',
      'visible(table, { ...policy, cellsOf: () => true },',
      'database/properties',
    ],
  ],
  'src/database/reads/derived.ts': [
    [
      'a hidden row sorts as null',
      'visible(relation.target, policy,',
      'visible(relation.target, { ...policy, rowsOf: () => true },',
      'database/properties',
    ],
    [
      "a related row's hidden cell sorts as null",
      'visible(relation.target, policy,',
      'visible(relation.target, { ...policy, cellsOf: () => true },',
      'database/properties',
    ],
    ["a cursor holds no related row's hidden member", '(!of || of.filter)', 'true', 'database/tables-listings'],
  ],
  'src/read/tables/aggregate-fields.ts': [
    [
      'a hidden member has no aggregate',
      'model.filter && canAggregate',
      '(model.filter ??= model.member) && canAggregate',
      'database/tables-aggregates',
    ],
  ],
  'src/read/tables/question-checks.ts': [
    ['a member with a rule is not searched', 'if (model.restricted)', 'if (false)', 'diagnostics'],
    ['a hidden member is not searched', 'if (!model.filter)', 'if (false)', 'diagnostics'],
    ['a guarded relation has no aggregate', 'if (!relation.model.filter)', 'if (false)', 'diagnostics'],
  ],
  'src/database/reads/order.ts': [
    ['a page goes on among hidden cells', " || restricted === 'read'", '', 'database/properties'],
  ],
  'src/database/reads/read.ts': [
    [
      'deleted rows are listed by the delete rules',
      "caller.mayWrite(table, 'delete') && predicate",
      'true',
      'database/write-oracle',
    ],
  ],
  'src/database/sql/printer.ts': [
    ["a joined table's rule is printed", 'and(source.on, conditionOn(source))', 'source.on', 'database/properties'],
  ],
  'src/database/policy/rewriting.ts': [
    ['a deleted parent vouches for no row', 'owner.softDelete ?', 'false ?', 'database/properties'],
    ['a rule is left out only if the parent has met it', 'isSamePredicate(each, part)', 'true', 'database/properties'],
    [
      'an alternative keeps the rest of its rule',
      '(other === part ? each : other)',
      '(other === part ? each : true)',
      'database/properties',
    ],
  ],
  'src/database/policy/comparison.ts': [
    ['a numeric enum is compared by its numbers', "family !== 'integer'", 'false', 'database/tables-exact'],
  ],
  'src/database/policy/caller.ts': [
    ['a list needs every rule in SQL', 'other && (column', 'false && (column', 'database/tables'],
  ],
  'src/crud/table-rule.ts': [
    ['a row from elsewhere is judged', '&& Fetched.of(row, table, scope)', '', 'database/tables'],
  ],
  'src/read/tables/join-tables.ts': [
    ["a join class's wrappers guard its relation", 'relation.joinClass = join.info;', '', 'database/tables-ordinary'],
  ],
  'src/read/tables/link-guards.ts': [
    ["a key asks its target's class wrappers", 'held.flatMap(marksBehind)', '[]', 'database/tables-linked'],
    ["a key asks its Ref's wrappers", ', ...sides.map(({ member }) => member)', '', 'database/tables-linked'],
    [
      "a nested write asks its target's class wrappers",
      'owner, marksBehind(relation),',
      'owner, [],',
      'database/tables-linked',
    ],
    ["a nested link asks its key's wrappers", '(links ? [', '(false ? [', 'database/tables-linked'],
    ['a join class is guarded as its link is', 'if (showsLinks(join, ends))', 'if (false)', 'diagnostics'],
    ['a one-to-one is guarded from either side', '[...holders, ...oneToOne]', 'holders', 'diagnostics'],
  ],
  'src/read/tables/columns.ts': [
    ['a guarded column is no filter', '?? isShown', '?? true', 'database/tables'],
    ['a list of converted items is no filter', 'isList ? [shape.item] : []', '[]', 'database/tables-implemented'],
  ],
  'src/read/tables/table-checks.ts': [
    ['a table is lent no guards', 'if (lender)', 'if (false)', 'diagnostics'],
    ["a table's rows name no other type", 'if (typename &&', 'if (false &&', 'diagnostics'],
  ],
  'src/read/tables/heirs.ts': [
    ["a table's key is not taken for its parent's", '!relation && !isEntered', 'true', 'diagnostics'],
  ],
  'src/crud/read-fields.ts': [
    ["a row has only its own table's relations", 'tableOf(parent) ?? owner', 'owner', 'database/tables-shared'],
  ],
  'src/read/tables/key-guards.ts': [
    ['a key has no wrapper', '!isGuarded(member)', 'true', 'diagnostics'],
    [
      'a guarded column is not referred to',
      'referred.model.filter || referred.settings.filter ||',
      'true ||',
      'diagnostics',
    ],
  ],
  'src/read/passes/relation-fields.ts': [
    ["a table's wrappers guard its relations", 'if (!added)', 'if (true)', 'database/tables'],
  ],
  'src/database/database.ts': [
    ['rules follow a rollback', 'done.finally(() => this.#renew())', 'done', 'database/tables-shared'],
    ['rules follow SQL that writes', 'mayWrite(statement)', 'false', 'database/tables-shared'],
  ],
};
