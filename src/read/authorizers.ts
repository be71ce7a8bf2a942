import { posix } from 'node:path';
import { type ClassLikeDeclaration, isSatisfiesExpression, type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import { GuardedFolders } from '../../authorizer/folders.js';
import { isClass, isObject } from '../../core/classes.js';
import type { Location } from '../../core/model.js';
import { type Problem, problems } from '../../core/problems.js';
import type { ClassInfo } from './class-table.js';
import { fulfils } from './heritage.js';
import type { Exported, SourceModule } from './module-table.js';
import type { Reader } from './reader.js';
import { descendants, hasModifier, nameOf } from './syntax.js';
import { classesIn, locateExport } from './unexported.js';

/** Finds each folder's authorizer, and refuses whatever looks like one but would guard nothing. */
export function readAuthorizers(reader: Reader): GuardedFolders {
  const folders = new GuardedFolders(reader.tree.bases, reader.diagnostics);
  const loaded = new Map<Node, ClassInfo>(reader.classes.all.map((info) => [info.node, info]));
  const declared = new Set<unknown>(reader.classes.all.filter((info) => info.home).map((info) => info.runtime));
  const faulty = new Set<string>();
  /** What is harmless beside a folder's own authorizer, and without one was most likely meant to be it. */
  const suspects: { folder: string; at: Location; problem: Problem }[] = [];

  for (const module of reader.modules.inTree) {
    const folder = folderOf(module);
    if (!module.exports) {
      faulty.add(folder);
      continue;
    }
    for (const node of classesIn(module)) {
      if (hasModifier(node, SyntaxKind.AbstractKeyword)) continue;
      const info = loaded.get(node);
      const name = info?.name ?? nameOf(node) ?? 'This authorizer';
      const isAuthorizer =
        node.heritageClauses !== undefined && fulfils(reader, info?.type ?? instanceType(reader, node), 'Authorizer');
      if (isAuthorizer && info) folders.add({ folder, class: info.id, name, at: info.at });
      else if (isAuthorizer || name.endsWith('Authorizer')) {
        reader.report(reader.locate(node), problems[isAuthorizer ? 'not-exported' : 'not-an-authorizer'](name));
        faulty.add(folder);
      } else if (info && allowsByEnvironment(reader, info)) {
        suspects.push({ folder, at: info.at, problem: problems['not-an-authorizer'](name) });
      }
    }
    for (const exported of module.exports) {
      if (declared.has(exported.value)) continue;
      const outsider = reader.classes.loaded(exported.symbol);
      if (
        outsider
          ? outsider.abstract || !fulfils(reader, outsider.type, 'Authorizer')
          : !holdsAuthorizer(reader, exported)
      )
        continue;
      const fault = {
        folder,
        at: locateExport(reader, module, exported),
        problem: problems['indirect-authorizer'](outsider?.name ?? exported.export),
      };
      if (outsider) suspects.push(fault);
      else {
        reader.report(fault.at, fault.problem);
        faulty.add(folder);
      }
    }
  }
  for (const { folder, at, problem } of suspects) if (!folders.hasOwn(folder)) reader.report(at, problem);
  folders.requireBases((folder) => faulty.has(folder));
  return folders;
}

export function folderOf(module: SourceModule): string {
  return posix.dirname(module.path);
}

function instanceType(reader: Reader, node: ClassLikeDeclaration): Type {
  const type = reader.checker.getTypeAtLocation(node);
  return type.getConstructSignatures()[0]?.getReturnType() ?? type;
}

/** `export const Admins = requireRole('admin')` reads like a guard, and the folder would fall to the one above. */
function holdsAuthorizer(reader: Reader, { symbol, value, export: name }: Exported): boolean {
  if (symbol.flags & SymbolFlags.Class) return false;
  if (!isClass(value) && !(isObject(value) && typeof value.allow === 'function')) return false;
  if (/authorizer$/i.test(name) && !(symbol.flags & SymbolFlags.Function)) return true;
  const declaration = symbol.valueDeclaration?.resolve();
  const [claim] = declaration && !isClass(value) ? descendants(declaration, isSatisfiesExpression) : [];
  const type = claim ? reader.checker.getTypeFromTypeNode(claim.type) : reader.symbols.of(symbol);
  return fulfils(reader, type.getConstructSignatures()[0]?.getReturnType() ?? type, 'Authorizer');
}

function allowsByEnvironment(reader: Reader, { node, type }: ClassInfo): boolean {
  if (![...node.members].some((member) => nameOf(member) === 'allow')) return false;
  const [signature] = reader.checker.getTypeOfPropertyOfType(type, 'allow')?.getCallSignatures() ?? [];
  return signature !== undefined && reader.brands.of(signature.getTypeParameterAtPosition(0)) === 'Environment';
}
