import { isDeepStrictEqual } from 'node:util';
import { problems } from '../../../../core/diagnostics/problems.js';
import { itemAt } from '../../../../core/language/invariants.js';
import type { Mark } from '../../../../core/marks/marks.js';
import { hasProcess } from '../../../../core/marks/marks.js';
import { operationsOf } from '../../../../core/model/table-model.js';
import type { WriteOperation } from '../../../../core/values/where.js';
import { ofKind } from '../../classes/class-marks.js';
import type { TableDraft } from '../../tables/table-draft.js';
import { nestedIn } from '../../tables/write-inputs.js';
import type { Draft } from '../draft.js';

interface Write {
  readonly table: TableDraft;
  readonly operation: WriteOperation;
}

/** Each generated write needs a rule, and a nested one must not be a way around the guards of its table's own field. */
export function checkWrites({
  roots,
  tables,
  classes,
  diagnostics,
}: Pick<Draft, 'roots' | 'tables' | 'classes' | 'diagnostics'>): void {
  const fields = roots.mutation.flatMap((field) => {
    const generated = field.source.kind === 'root' ? field.source.generated : undefined;
    const table = itemAt(tables, generated?.table);
    const authorizer = 'authorizer' in field.source ? field.source.authorizer : undefined;
    const wrappers = (field.wrappers ?? []).flatMap(
      ([id, index]) => classes.all[id]?.marks.onClass.find(({ ref }) => ref[1] === index)?.mark ?? [],
    );
    const operations = generated?.bulk ? [] : (operationsOf(generated?.action) ?? []);
    return table ? operations.map((operation) => ({ field, table, operation, authorizer, wrappers })) : [];
  });

  for (const parent of fields) {
    const { name, at } = parent.field;
    const nested = nestedBelow(parent);
    for (const { table, operation } of [parent, ...nested]) {
      if (!ofKind(table.info?.marks.onClass ?? [], 'restrict').some(({ mark }) => mark.on?.includes(operation)))
        diagnostics.report(table.at, problems['missing-write-rule'](table.label, operation, name));
    }
    const lacksOneOf = (wrappers: readonly Mark[]): boolean =>
      wrappers.some((mark) => !parent.wrappers.some((own) => isSameWrapper(own, mark)));
    for (const { table, operation } of nested) {
      const own = fields.filter((each) => each.table === table && each.operation === operation);
      const onClass = (table.info?.marks.onClass ?? []).map(({ mark }) => mark).filter(hasProcess);
      const isStricter =
        own.length > 0 &&
        own.every(({ authorizer, wrappers }) => authorizer !== parent.authorizer || lacksOneOf(wrappers));
      const guard = isStricter
        ? `the authorizer or a wrapper of ${own[0]?.field.name}`
        : lacksOneOf(onClass) && `a wrapper of ${table.label}`;
      if (guard) diagnostics.report(at, problems['unguarded-nested-write'](name, table.label, operation, guard));
    }
  }
}

/** What the input of a write can write besides, at any depth. */
function nestedBelow(start: Write): Write[] {
  const found: Write[] = [];
  const opened = new Set(start.operation === 'delete' ? [] : [start.table]);
  for (const table of opened) {
    for (const { target, settings, model } of nestedIn(table)) {
      for (const write of settings.write ?? []) {
        const isLink = write === 'connect' || write === 'disconnect';
        if (!target || (isLink && model?.through)) continue;
        found.push({ table: target, operation: isLink ? 'update' : write });
        if (write === 'create' || write === 'update') opened.add(target);
      }
    }
  }
  return found;
}

function isSameWrapper(a: Mark, b: Mark): boolean {
  if (a.kind === 'wrapper' && b.kind === 'wrapper')
    return a.caller === b.caller && isDeepStrictEqual(a.options, b.options);
  return (
    a.kind === 'directive' &&
    b.kind === 'directive' &&
    a.definition === b.definition &&
    isDeepStrictEqual(a.options, b.options)
  );
}
