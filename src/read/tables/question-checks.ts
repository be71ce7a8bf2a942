import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { isReadOnly } from '../../../core/model/table-model.js';
import { mentions } from '../../database/schema/identifiers.js';
import { refuseRelation } from './pairing.js';
import type { TableDraft } from './table-draft.js';
import { isUnwrapped } from './table-draft.js';

/** Reports a search, a computed column or an aggregate that would tell of what clients may not see. */
export function checkQuestions(diagnostics: Diagnostics, { label, at, search, columns, relations }: TableDraft): void {
  for (const name of search?.members ?? []) {
    const { model, member } = columns.get(name) ?? {};
    const refuse = (fault: string, remedy: string): void =>
      diagnostics.report(
        member?.at ?? at,
        problems['invalid-table'](label, `is searched by ${name}, which ${fault}`, remedy),
      );
    if (model?.kind !== 'String' || model.list) refuse('is no column of text', 'Name a member of the type string.');
    else if (model.restricted)
      refuse('has a @Restrict, while the index holds it for everybody', 'Leave it out of search.');
    else if (member?.isReplaced) refuse('is overridden', 'Leave it out of search, or remove the override.');
    else if (!model.filter)
      refuse('clients may not filter by', 'Leave it out of search, or give it @Column({ filter: true }).');
  }
  for (const { model, member } of columns.values()) {
    const secret = [...columns.values()].find(
      (other) => other.model.restricted === 'read' && mentions(model.computed, other.model.name),
    );
    if (secret && model.restricted !== 'read' && (model.filter || isUnwrapped(member)))
      diagnostics.report(
        member?.at ?? at,
        problems['invalid-table'](
          `${label}.${model.member}`,
          `is computed from ${secret.model.member}, which has a @Restrict`,
          'Give it that rule too. If it is no secret, say so with @Restrict(Anyone).',
        ),
      );
  }
  for (const relation of relations.values()) {
    if (!relation.settings.aggregate || !relation.model) continue;
    if (!relation.isMany)
      refuseRelation(diagnostics, relation, 'has aggregate, which only a Many takes', 'Remove that.');
    else if (!relation.model.filter)
      refuseRelation(
        diagnostics,
        relation,
        'has aggregate, but is hidden or overridden, or it or its table has a wrapper',
        "Remove one or the other. The operation 'aggregate' of @Crud runs inside a table's wrappers.",
      );
  }
}

export function checkReadOnly(diagnostics: Diagnostics, table: TableDraft): void {
  if (!isReadOnly(table)) return;
  const refuse = (what: string): void =>
    diagnostics.report(
      table.at,
      problems['invalid-table'](
        table.label,
        `has ${what}, but as ${table.view ? 'a view' : 'a table without a key'} it is read-only`,
        'Remove that, or make it a table with a key.',
      ),
    );
  // A parent's hooks are for its other subclasses.
  if (table.info?.marks.own.some(({ mark }) => mark.kind === 'hook')) refuse('a hook');
  if (table.view && [...table.columns.values()].some(({ model }) => model.computed)) refuse('a computed column');
}
