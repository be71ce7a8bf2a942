import { problems } from '../../../../core/diagnostics/problems.js';
import type { FieldModel } from '../../../../core/model/field-model.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { folderOf, locateExport } from '../../classes/source-module.js';
import type { Draft } from '../draft.js';

/** Warns of an authorizer that stands beside the fields it was meant for, or that a folder only re-exports. */
export function checkAuthorizersGuard(draft: Draft): void {
  const { classes, folders, modules, places, warnings } = draft;
  const fields = [
    ...Object.values(draft.roots).flat(),
    ...[...draft.extensions.values(), ...draft.entrances].map(({ field }) => field),
  ];
  const guarding = new Set(fields.map(({ source }) => ('authorizer' in source ? source.authorizer : undefined)));
  const declared = new Map<unknown, ClassInfo>();
  for (const { class: id, folder } of folders.list()) {
    const info = classes.all[id];
    if (!info) continue;
    declared.set(info.runtime, info);
    // The base directory must have one, whatever is in it.
    if (guarding.has(id) || folders.isBase(folder)) continue;
    const remedy = 'Move it up to the folder that holds the fields, or remove it.';
    warnings.push({ at: info.at, ...problems['idle-authorizer'](info.name, 'no field is declared under it', remedy) });
  }
  for (const module of modules.inTree) {
    const folder = folderOf(module);
    for (const exported of folders.hasOwn(folder) ? [] : (module.exports ?? [])) {
      const info = declared.get(exported.value);
      const isMeant = (field: FieldModel): boolean =>
        field.at.file.startsWith(`${folder}/`) &&
        'authorizer' in field.source &&
        field.source.authorizer === folders.guardOf(folder);
      if (!info || folders.guardOf(folder) === info.id || !fields.some(isMeant)) continue;
      const remedy = `Declare a subclass in this folder: "export class Guard extends ${info.name} {}".`;
      warnings.push({
        at: locateExport(places, module, exported),
        ...problems['idle-authorizer'](info.name, 'a re-export does not move it', remedy),
      });
    }
  }
}
