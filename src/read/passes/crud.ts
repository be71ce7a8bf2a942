import type { Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { isOnClass } from '../../../core/marks/marks.js';
import { isReadOnly } from '../../../core/model/table-model.js';
import { WRITE_OPERATIONS } from '../../../core/values/where.js';
import { decoratorsOn } from '../checker/syntax.js';
import { camelCase } from '../classes/casing.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { FoundMark } from '../classes/class-marks.js';
import { merged, ofKind } from '../classes/class-marks.js';
import { pluralOf } from '../classes/plurals.js';
import { folderOf } from '../classes/source-module.js';
import { aggregateFieldsOf } from '../tables/aggregate-fields.js';
import { tableTypeName } from '../tables/generated-types.js';
import { crudTargetOf, readFieldsOf } from '../tables/read-fields.js';
import { faultOfCrud, restoreFieldsOf, watchFieldOf, writeFieldsOf } from '../tables/write-fields.js';
import { readInputFields } from '../types/inputs/inputs.js';
import { wellNamed } from '../types/naming.js';
import type { Draft } from './draft.js';

/** The root fields of each `@Crud`. Like a method's, they answer to the folder of the file where it stands. */
export async function readCrud(draft: Draft): Promise<void> {
  for (const info of draft.classes.all.filter(({ home }) => home)) {
    const marks = ofKind(info.marks.own, 'crud').filter(({ mark }) => isOnClass(mark));
    if (marks.length === 0) continue;
    const written = draft.checker
      .getTypeAtLocation(decoratorsOn(info.node).map(({ expression }) => expression))
      .flatMap((type) => draft.symbols.ofMember(type, '__graphqlCrud') ?? []);
    for (const [index, found] of marks.entries()) {
      const extra = written.length === marks.length ? written[index] : undefined;
      if (extra) await addFields(draft, info, found, extra.getNonNullableType());
      else
        draft.diagnostics.report(
          info.at,
          problems['invalid-table'](
            `@Crud on ${info.name}`,
            'is applied in a way that hides its type argument',
            'Write it on the class itself.',
          ),
        );
    }
  }
}

async function addFields(draft: Draft, info: ClassInfo, { mark, ref }: FoundMark<'crud'>, extra: Type): Promise<void> {
  const { settings } = mark;
  const { at, home } = info;
  const target = crudTargetOf(settings) ?? info.runtime;
  const table = draft.tables.find((each) => each.info?.runtime === target);
  if (!table?.info || !home)
    return void draft.diagnostics.report(
      at,
      problems['invalid-table'](
        `@Crud on ${info.name}`,
        'has no table',
        'Add @Table, or name a class that has one: @Crud({ of }).',
      ),
    );

  const fault = faultOfCrud(table, settings);
  if (fault) return void draft.diagnostics.report(at, problems['invalid-table'](`@Crud on ${info.name}`, ...fault));

  const singular = settings.singular ?? camelCase(tableTypeName(table));
  const use = { table, at, singular, plural: settings.plural ?? pluralOf(singular), upsertBy: settings.upsertBy };
  const operations = settings.operations ?? ['read', ...(isReadOnly(table) ? [] : WRITE_OPERATIONS)];
  const fields = operations.includes('read') ? await readFieldsOf(draft, use) : [];
  for (const action of [...WRITE_OPERATIONS, 'upsert'] as const)
    if (operations.includes(action)) fields.push(...(await writeFieldsOf(draft, use, action)));
  if (operations.includes('restore')) fields.push(...(await restoreFieldsOf(draft, use)));
  if (operations.includes('aggregate')) fields.push(...aggregateFieldsOf(draft, use));
  if (operations.includes('watch')) fields.push(watchFieldOf(draft, use));
  const shared =
    extra.getProperties().length > 0
      ? await readInputFields(draft, { type: extra }, { name: info.name, at }, () => ({ marks: [] }))
      : [];
  const wrappers = draft.uses.wrappersOf(merged([table.info.marks.onClass, info.marks.onClass]), []);
  const authorizer = draft.folders.guardOf(folderOf(home));
  for (const { operation, name, description, type, arguments: own, generated } of fields) {
    // A tenant is often both a member of the key and the authorizer's argument.
    const further = shared.filter(
      (each) => !own.some((arg) => arg.name === each.name && JSON.stringify(arg.type) === JSON.stringify(each.type)),
    );
    wellNamed(draft.diagnostics, name, [...own, ...further]);
    const parameters = [own, further].map((args) => ({ kind: 'spread', arguments: args }) as const);
    const source = {
      kind: 'root',
      class: info.id,
      member: name,
      static: true,
      parameters,
      authorizer,
      mark: ref,
      generated,
    } as const;
    draft.roots[operation].push({ name, at, description, type, wrappers, source });
  }
}
