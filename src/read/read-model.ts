import { fileURLToPath } from 'node:url';
import { API } from 'typescript/sync';
import { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { LoadedModel } from '../../core/model/model.js';
import type { ModuleLoader } from '../load/module-loader.js';
import type { Tree } from '../load/scan.js';
import { createProgram, importsBare } from './checker/program.js';
import { questionsOn } from './checker/questions.js';
import { declarationsIn } from './classes/declarations.js';
import { readAuthorizers } from './passes/authorizers.js';
import { checkErrorClasses, checkImplemented } from './passes/checks/abstract-types.js';
import { checkComputedColumns } from './passes/checks/computed-columns.js';
import { checkConstructors } from './passes/checks/constructors.js';
import { checkDirectives } from './passes/checks/directive-uses.js';
import { checkDoubledNames } from './passes/checks/doubled-names.js';
import { checkGuardedDefaults } from './passes/checks/guarded-defaults.js';
import { checkAuthorizersGuard } from './passes/checks/idle-authorizers.js';
import { checkValidatorsRun, checkWrappersRun } from './passes/checks/idle-marks.js';
import { checkLookalikes } from './passes/checks/lookalikes.js';
import { checkEffects } from './passes/checks/no-effect.js';
import { checkPlacement } from './passes/checks/placement.js';
import { checkReplacedKeys } from './passes/checks/replaced-keys.js';
import { checkAuthorizersAsked } from './passes/checks/unasked-authorizers.js';
import { checkWiderFilters } from './passes/checks/wider-filters.js';
import { checkWrites } from './passes/checks/write-rules.js';
import { checkConvertersRead, readConverters } from './passes/converters.js';
import { readCrud } from './passes/crud.js';
import { readDirectives, readSchemaDirectives } from './passes/directives.js';
import type { Draft } from './passes/draft.js';
import { emptyDraft, modelOf } from './passes/draft.js';
import { declareEntities } from './passes/entities.js';
import { checkExports, readExports } from './passes/exports.js';
import { attachExtensions, readExtensions, readInstanceExtensions } from './passes/extensions.js';
import { readForeignScalars } from './passes/foreign-scalars.js';
import { shareMethods } from './passes/interface-methods.js';
import { linkInterfaces } from './passes/interfaces.js';
import { readKeys } from './passes/keys.js';
import { readLoaders } from './passes/loaders.js';
import { readNodes } from './passes/nodes.js';
import { readOverrides } from './passes/overrides.js';
import { attachRelations, wrapRelations } from './passes/relation-fields.js';
import { checkRoots, readRoots } from './passes/roots.js';
import { readTables } from './passes/tables.js';
import { readTypes } from './passes/types.js';
import { mappingOf } from './types/mapping.js';

/** In order. Each adds to the draft or checks it, reports what is wrong, and goes on. */
const PASSES: readonly ((draft: Draft) => void | Promise<void>)[] = [
  readExports,
  checkExports,
  readAuthorizers,

  // These meet types, and may load more classes.
  readForeignScalars,
  readConverters,
  declareEntities,
  readRoots,
  readExtensions,
  readTypes,
  readInstanceExtensions,
  readTypes,
  readLoaders,
  readTables,
  readCrud,
  attachRelations,
  readTypes,
  readDirectives,
  readSchemaDirectives,

  // These need all the types.
  linkInterfaces,
  shareMethods,
  attachExtensions,
  readNodes,
  readKeys,
  readOverrides,
  wrapRelations,

  checkRoots,
  checkWrites,
  checkPlacement,
  checkGuardedDefaults,
  checkWrappersRun,
  checkValidatorsRun,
  checkConvertersRead,
  checkDirectives,
  checkErrorClasses,
  checkImplemented,
  checkAuthorizersGuard,
  checkEffects,
  checkLookalikes,
  checkAuthorizersAsked,
  checkDoubledNames,
  checkConstructors,
  checkWiderFilters,
  checkComputedColumns,
  checkReplacedKeys,
];

/** Reads the tree's types with the checker, which is a process of its own and ends here, however the read does. */
export async function readModel(
  tree: Tree,
  loader: ModuleLoader,
  tsconfig: string | undefined,
  diagnostics: Diagnostics,
  started?: StartedChecker,
): Promise<LoadedModel> {
  const api = started ?? new API({ cwd: tree.root });
  try {
    const files = { root: tree.root, files: tree.modules.map(({ file }) => file) };
    const questions = questionsOn(api, createProgram(api, files, tsconfig, diagnostics), files);
    const draft = emptyDraft(mappingOf(declarationsIn(tree, loader, questions, diagnostics)), tree.bases);
    for (const pass of PASSES) await pass(draft);
    return {
      model: modelOf(draft),
      modules: draft.modules.loaded,
      importsBare: importsBare(api, questions.program, files, tsconfig),
    };
  } finally {
    api.close();
  }
}

/** A checker that was started ahead of the one read that it serves. */
export type StartedChecker = API;

/** It parses the declarations that every model needs, and reads no file of the user's, which may yet change. */
export function startChecker(root: string): StartedChecker {
  const api = new API({ cwd: root });
  const files = ['index', 'crud/index'].map((entry) =>
    fileURLToPath(new URL(`../../types/src/${entry}.d.ts`, import.meta.url)),
  );
  createProgram(api, { root, files }, undefined, new Diagnostics(root));
  return api;
}
