import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import { type Problem, problems } from '../../../core/diagnostics/problems.js';
import { fulfils } from '../checker/heritage.js';
import { classesIn, hasModifier, nameOf } from '../checker/syntax.js';
import type { ClassInfo } from '../classes/class-info.js';
import { folderOf, locateExport } from '../classes/source-module.js';
import {
  allowsByEnvironment,
  checkSignature,
  holdsAuthorizer,
  readsLikeAuthorizer,
} from './checks/authorizer-shapes.js';
import type { Draft } from './draft.js';

/** Finds each folder's authorizer, and refuses whatever looks like one but would guard nothing. */
export function readAuthorizers(draft: Draft): void {
  const { folders } = draft;
  const loaded = new Map<Node, ClassInfo>(draft.classes.all.map((info) => [info.node, info]));
  const declared = draft.classes.declaredInTree();
  const faulty = new Set<string>();
  /** What is harmless beside a folder's own authorizer, and without one was most likely meant to be it. */
  const suspects: { folder: string; at: Location; problem: Problem }[] = [];

  for (const module of draft.modules.inTree) {
    const folder = folderOf(module);
    if (!module.exports) {
      faulty.add(folder);
      continue;
    }
    for (const node of classesIn(module.source)) {
      if (hasModifier(node, SyntaxKind.AbstractKeyword)) continue;
      const info = loaded.get(node);
      const name = info?.name ?? nameOf(node) ?? 'This authorizer';
      const isAuthorizer =
        node.heritageClauses !== undefined &&
        fulfils(draft, info?.type ?? instanceType(draft.checker, node), 'Authorizer');
      if (isAuthorizer && info) {
        folders.add({ folder, class: info.id, name, at: info.at });
        checkSignature(draft, info);
      } else if (isAuthorizer || name.endsWith('Authorizer')) {
        draft.diagnostics.report(
          draft.places.locate(node),
          problems[isAuthorizer ? 'not-exported' : 'not-an-authorizer'](name),
        );
        faulty.add(folder);
      } else if (info && allowsByEnvironment(draft, info)) {
        suspects.push({ folder, at: info.at, problem: problems['not-an-authorizer'](name) });
      } else if (info && readsLikeAuthorizer(info))
        draft.warnings.push({ at: info.at, ...problems['not-an-authorizer'](name) });
    }
    for (const exported of module.exports) {
      if (declared.has(exported.value)) continue;
      const outsider = draft.classes.loaded(exported.symbol);
      if (
        outsider ? outsider.abstract || !fulfils(draft, outsider.type, 'Authorizer') : !holdsAuthorizer(draft, exported)
      )
        continue;
      const fault = {
        folder,
        at: locateExport(draft.places, module, exported),
        problem: problems['indirect-authorizer'](outsider?.name ?? exported.export),
      };
      if (outsider) suspects.push(fault);
      else {
        draft.diagnostics.report(fault.at, fault.problem);
        faulty.add(folder);
      }
    }
  }
  for (const { folder, at, problem } of suspects) {
    if (!folders.hasOwn(folder)) draft.diagnostics.report(at, problem);
    else if (problem.code === 'not-an-authorizer') draft.warnings.push({ at, ...problem });
  }
  folders.requireBases((folder) => faulty.has(folder));
}

function instanceType(checker: Checker, node: ClassLikeDeclaration): Type {
  const type = checker.getTypeAtLocation(node);
  return type.getConstructSignatures()[0]?.getReturnType() ?? type;
}
