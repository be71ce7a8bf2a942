import { problems } from '../../../core/diagnostics/problems.js';
import { lineageOf } from '../../../core/language/classes.js';
import type { FieldModel, MarkRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import { aggregateRef } from '../tables/aggregate-fields.js';
import { pageArguments, whereArgument } from '../tables/filters.js';
import type { TableDraft } from '../tables/table-draft.js';
import { marksBehind } from '../tables/table-draft.js';
import { wellNamed } from '../types/naming.js';
import type { Draft } from './draft.js';

/** Makes each `Ref` and `Many` of a table a field that the database answers, in every type that shows it. */
export function attachRelations(draft: Draft): void {
  const { types, tables, classes } = draft;
  const byClass = new Map<unknown, TableDraft>(
    tables.flatMap((table) => (table.info ? [[table.info.runtime, table]] : [])),
  );
  for (const type of tables.length > 0 ? types.list().filter(hasOutputFields) : []) {
    const behind = [type.class ?? [], type.origins].flat().flatMap((id) => classes.all[id] ?? []);
    const [table] = behind
      .flatMap(({ runtime }) => lineageOf(runtime).reverse())
      .flatMap((each) => byClass.get(each) ?? []);
    if (table)
      types.set({
        ...type,
        fields: wellNamed(
          draft.diagnostics,
          type.name,
          type.fields.flatMap((field) => asRelation(draft, table, field)),
        ),
      });
  }
  const fields = [
    ...Object.values(draft.roots).flat(),
    ...types.list().flatMap((type) => (type.kind === 'object' ? type.fields : [])),
  ];
  for (const { name, at, type, source } of draft.diagnostics.has('invalid-relation') ? [] : fields) {
    const inner = innermost(type);
    if (inner.kind === 'connection' && inner.many && source.kind !== 'relation')
      draft.diagnostics.report(
        at,
        problems['invalid-relation'](
          name,
          'is a Many, but no property of a table',
          'Add @Table to its class, or return a Connection. On an abstract parent of tables, remove @Entity or move the Many to each table.',
        ),
      );
  }
}

function asRelation(draft: Draft, table: TableDraft, field: FieldModel): FieldModel | FieldModel[] {
  const { member } = field.source;
  const relation = field.source.kind === 'property' ? table.relations.get(member) : undefined;
  if (!relation?.target || !relation.model) return field;
  const parameters = relation.isMany
    ? [{ kind: 'spread', arguments: pageArguments(draft, relation.target, field.at) } as const]
    : undefined;
  const source = { kind: 'relation', member, table: table.id, parameters } as const;
  if (!relation.isMany || !relation.settings.aggregate) return { ...field, source };
  const aggregate: FieldModel = {
    ...field,
    name: `${field.name}Aggregate`,
    description: `The count and the aggregates of ${field.name}.`,
    type: aggregateRef(draft, relation.target),
    source: {
      ...source,
      aggregate: true,
      parameters: [{ kind: 'spread', arguments: [whereArgument(draft, relation.target, field.at)] }],
    },
  };
  return [{ ...field, source }, aggregate];
}

/** A table's class wrappers also wrap each relation that leads to or through it, or its count would be shown to those they refuse. */
export function wrapRelations({ types, tables, uses }: Pick<Draft, 'types' | 'tables' | 'uses'>): void {
  const wrapped = (field: FieldModel): FieldModel => {
    const { source } = field;
    const relation = source.kind === 'relation' ? tables[source.table]?.relations.get(source.member) : undefined;
    const added = relation && uses.wrappersOf(marksBehind(relation), []);
    if (!added) return field;
    const join = (own: readonly MarkRef[] = []): MarkRef[] => [
      ...own,
      ...added.filter((ref) => !own.some((each) => each.join() === ref.join())),
    ];
    return {
      ...field,
      wrappers: join(field.wrappers),
      overrides: field.overrides?.map((each) => ({ ...each, wrappers: join(each.wrappers) })),
    };
  };
  for (const type of tables.length > 0 ? types.list().filter(hasOutputFields) : [])
    types.set({ ...type, fields: type.fields.map(wrapped) });
}
