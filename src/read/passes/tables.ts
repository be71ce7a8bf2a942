import { isIdentifier } from 'typescript/ast';
import { SymbolFlags } from 'typescript/sync';
import { decoratorsOn, descendants } from '../checker/syntax.js';
import type { ClassInfo } from '../classes/class-info.js';
import { nearest, ofKind } from '../classes/class-marks.js';
import { checkColumnRules, checkSoftDelete } from '../tables/column-rules.js';
import { completeTables } from '../tables/completing.js';
import { whereRef } from '../tables/filters.js';
import { checkHeirs } from '../tables/heirs.js';
import { readIndexes } from '../tables/indexes.js';
import { checkKeyGuards } from '../tables/key-guards.js';
import { checkLinkGuards } from '../tables/link-guards.js';
import { checkQuestions, checkReadOnly } from '../tables/question-checks.js';
import { crudTargetOf } from '../tables/read-fields.js';
import { linkRelations } from '../tables/relations.js';
import { readTable } from '../tables/tables.js';
import { checkNested } from '../tables/write-inputs.js';
import { classRef } from '../types/entities.js';
import type { Draft } from './draft.js';
import { closeReplacedColumns } from './replacements.js';

/** The classes with `@Table` that the model has met, and all that those lead to. */
export async function readTables(draft: Draft): Promise<void> {
  const { classes, tables, types, diagnostics } = draft;
  for (const info of [...classes.all].filter(({ home }) => home)) await loadCrudTargets(draft, info);
  // The list grows as relations and fields bring in more classes.
  for (const info of classes.all) {
    const mark = info.marks.ownOnClass('table');
    if (!mark) continue;
    tables.push(await readTable(draft, info, mark.settings, tables.length));
    if (!info.home && !info.abstract && isShown(draft, info)) {
      await classRef(
        draft,
        { kind: 'class', type: info.type, symbol: info.symbol },
        { label: info.name, at: info.at, hint: info.name },
        'output',
      );
      await types.readDeclared();
    }
  }
  linkRelations(diagnostics, tables);
  for (const table of tables) closeReplacedColumns(draft, table);
  completeTables(diagnostics, tables);
  checkHeirs(diagnostics, tables);
  checkLinkGuards(diagnostics, tables);
  for (const table of tables) {
    checkKeyGuards(diagnostics, table);
    readIndexes(diagnostics, table);
    checkSoftDelete(diagnostics, table);
    checkQuestions(diagnostics, table);
    checkReadOnly(diagnostics, table);
    if (
      [...table.columns.values(), ...table.relations.values()].some(
        ({ member }) => member && nearest(member.marks, 'restrict'),
      )
    )
      checkColumnRules(diagnostics, table, tables);
  }
  for (const { relations } of tables)
    for (const relation of relations.values()) checkNested(diagnostics, tables, relation);
  for (const table of tables) if (table.info && draft.filtered.has(table.info)) whereRef(draft, table);
}

/** A table outside the tree has no type yet, unless a field has returned it. */
function isShown({ classes }: Pick<Draft, 'classes'>, table: ClassInfo): boolean {
  return classes.all.some(({ marks }) =>
    ofKind(marks.own, 'crud').some(({ mark }) => crudTargetOf(mark.settings) === table.runtime),
  );
}

async function loadCrudTargets({ checker, symbols, classes }: Draft, info: ClassInfo): Promise<void> {
  if (!ofKind(info.marks.own, 'crud').some(({ mark }) => mark.settings.of)) return;
  for (const mentioned of checker.getSymbolAtLocation(
    decoratorsOn(info.node).flatMap((each) => descendants(each, isIdentifier)),
  )) {
    const symbol = mentioned && symbols.resolve(mentioned);
    if (symbol && symbol.flags & SymbolFlags.Class) await classes.lookUp(symbol);
  }
}
