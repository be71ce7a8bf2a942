import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { compare } from '../../../core/language/compare.js';
import { refuseRelation } from './pairing.js';
import type { RelationDraft, TableDraft } from './table-draft.js';
import { referring, schemaOf } from './table-draft.js';

/** Links a many-to-many relation, through a table that is known or one that it adds. */
export function linkThrough(
  diagnostics: Diagnostics,
  tables: TableDraft[],
  relation: RelationDraft,
  target: TableDraft,
): undefined {
  const { owner, settings, inverse } = relation;
  const refuse = (fault: string, remedy: string): undefined => refuseRelation(diagnostics, relation, fault, remedy);
  if (owner.key.length === 0 || target.key.length === 0) return refuse('joins a table without a key', 'Give it a key.');
  const other = inverse?.settings.through;
  const given = settings.through ?? (other && { ...other, from: other.to, to: other.from });
  if (!given && owner === target)
    return refuse('joins a table to itself', 'Name the join table and its two columns, with @Relation({ through }).');
  const namesFor = ({ name, key, columns }: TableDraft): string[] =>
    key.map((member) => `${name}_${columns.get(member)?.model.name}`);
  const [first = owner, second = target] = [owner, target].sort((a, b) => compare(a.name, b.name));
  const name = given?.table ?? `${first.name}_${second.name}`;
  const sides = [
    { table: owner, names: [given?.from ?? namesFor(owner)].flat() },
    { table: target, names: [given?.to ?? namesFor(target)].flat() },
  ];
  if (sides.some(({ table, names }) => names.length !== table.key.length))
    return refuse(
      'names too few or too many columns of its join table',
      'Give from and to one for each member of the key.',
    );

  const schemas = (given?.schema ? [given] : [owner, target]).map(schemaOf);
  const known = tables.find((table) => table.name === name && schemas.includes(schemaOf(table)));
  // A schema that is left unsaid follows the search path, and so may be any.
  const namesake = tables.find(
    (table) =>
      table.info &&
      [table.name, `${schemaOf(table)}.${table.name}`].includes(name) &&
      (!table.schema || !(given?.schema ?? (given ? undefined : first.schema))),
  );
  if (!known && namesake)
    return refuse(
      `has the join table ${name}, which may be that of ${namesake.label}, whose rules it would go around`,
      'Say which it is, with @Relation({ through: { schema, table, from, to } }) and @Table({ schema }).',
    );
  if (known && !given && inverse?.model?.through?.table !== known.id)
    return refuse(`would use the join table ${name}, which is taken`, 'Name its table with @Relation({ through }).');
  const join =
    known ??
    joinTable(
      tables.length,
      { name, schema: given?.schema ?? first.schema },
      relation,
      first === owner ? sides : sides.toReversed(),
    );
  if (!known) tables.push(join);
  relation.joinClass = join.info;
  const [to = [], onward = []] = sides.map(({ names }) =>
    names.flatMap((each) => [...join.columns.values()].find(({ model }) => model.name === each)?.model.member ?? []),
  );
  if (to.length + onward.length < sides.flatMap(({ names }) => names).length)
    return refuse(`names a column that ${join.label} does not have`, 'Use the SQL names of its columns.');
  for (const [members, table] of [
    [to, owner],
    [onward, target],
  ] as const) {
    const other = tablesKeyedBy(tables, join, members).find((id) => id !== table.id);
    if (other !== undefined)
      return refuse(
        `would keep the keys of ${table.label} where ${name} has those of ${tables[other]?.label}`,
        `Declare it in ${owner.label}, with a join table or columns of its own.`,
      );
  }
  const indexed =
    relation.settings.index === false && !join.info ? join.index.findIndex((list) => list.join() === to.join()) : -1;
  if (indexed >= 0) join.index.splice(indexed, 1);
  relation.model = {
    member: relation.name,
    target: target.id,
    many: true,
    from: owner.key,
    to,
    through: { table: join.id, to: onward },
  };
}

/** The tables whose keys these members of a join table hold, by its own foreign keys and by the relations that are linked so far. */
function tablesKeyedBy(tables: readonly TableDraft[], join: TableDraft, members: readonly string[]): number[] {
  const areThese = (others: readonly string[]): boolean => others.join() === members.join();
  return tables.flatMap(({ id, relations }) =>
    [...relations.values()].flatMap(({ model }) => {
      if (id === join.id && model?.onDelete && areThese(model.from)) return model.target;
      if (model?.through?.table !== join.id) return [];
      return areThese(model.to) ? id : areThese(model.through.to) ? model.target : [];
    }),
  );
}

/** Its members are named as its columns are. Its rows go with either side. */
function joinTable(
  id: number,
  { name, schema }: Pick<TableDraft, 'name' | 'schema'>,
  { at }: RelationDraft,
  sides: readonly { table: TableDraft; names: string[] }[],
): TableDraft {
  const key = [...new Set(sides.flatMap(({ names }) => names))];
  const join: TableDraft = {
    id,
    label: name,
    name,
    schema,
    at,
    columns: new Map(),
    relations: new Map(),
    key,
    unique: [],
    index: sides.map(({ names }) => names),
  };
  for (const { table, names } of sides) {
    for (const [index, member] of table.key.entries()) {
      const [column, referred] = [names[index], table.columns.get(member)];
      if (column !== undefined && referred) join.columns.set(column, referring(column, column, referred));
    }
    const member = `${names.join('_')}_row`;
    const model = { member, target: table.id, from: names, to: table.key, onDelete: 'cascade' } as const;
    join.relations.set(member, { owner: join, name: member, at, settings: {}, isMany: false, target: table, model });
  }
  return join;
}
