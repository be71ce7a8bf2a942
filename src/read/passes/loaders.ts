import type { Type } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { LoaderModel } from '../../../core/model/field-model.js';
import { answerOf, itemOf } from '../checker/containers.js';
import { parentsOf } from '../checker/heritage.js';
import type { ClassInfo } from '../classes/class-info.js';
import { ofKind } from '../classes/class-marks.js';
import type { Declarations } from '../classes/declarations.js';
import { entitiesOfRow, rowEntities } from '../classes/rows.js';
import { type MarkedMethod, readMarkedMethod, takesNoArguments } from '../types/marked-methods.js';
import { refuseSignature } from '../types/site.js';
import { hasTable } from '../types/table-classes.js';
import type { Draft } from './draft.js';
import { canBeService } from './services.js';

/** The `@Loader` methods of every class that the model has met, after checking that each `Ref` has one. */
export async function readLoaders(draft: Draft): Promise<void> {
  const loaders = new Map<ClassInfo, { model: LoaderModel; at: Location }>();
  const keyed: LoaderModel[] = [];
  for (const info of draft.classes.all) {
    for (const { mark } of ofKind(info.marks.own, 'loader')) {
      const declared =
        mark.static || canBeService(info) ? await readMarkedMethod(draft, info, mark, info.name) : undefined;
      const loaded = declared && (await loadedBy(draft, declared));
      if (!declared?.method || !loaded) continue;
      const { site, member, method } = declared;
      const model = {
        class: info.id,
        member,
        instance: !mark.static || undefined,
        parameters: method.parameters,
        loads: loaded.id,
      };
      if (mark.key !== undefined) {
        keyed.push({ ...model, key: mark.key });
        continue;
      }
      const first = loaders.get(loaded);
      if (hasTable(loaded))
        draft.diagnostics.report(
          site.at,
          problems['duplicate-loader'](site.label, loaded.name, draft.diagnostics.mention(loaded.at)),
        );
      else if (first)
        draft.diagnostics.report(
          site.at,
          problems['duplicate-loader'](site.label, loaded.name, draft.diagnostics.mention(first.at)),
        );
      else loaders.set(loaded, { at: site.at, model });
    }
  }

  // A `Ref<Animal>` may hold `ref(Dog, key)`.
  const loadable = new Set(
    [...loaders.keys(), ...draft.classes.all.filter(hasTable)]
      .flatMap(({ type }) => [type, ...parentsOf(draft.checker, type).map((parent) => parent.type)])
      .map((type) => type.getSymbol()),
  );
  for (const { target, site } of draft.references) {
    for (const part of draft.classifier.of(target).parts) {
      if (!part.isErrorType() && !loadable.has(part.getSymbol()))
        draft.diagnostics.report(site.at, problems['missing-loader'](site.label, draft.checker.typeToString(part)));
    }
  }
  for (const { model } of loaders.values()) draft.loaders.push(model);
  draft.loaders.push(...keyed);
}

async function loadedBy(known: Declarations, { method, site }: MarkedMethod): Promise<ClassInfo | undefined> {
  const { classifier, diagnostics, classes } = known;
  if (!method || !takesNoArguments(diagnostics, method, site)) return undefined;
  if (!method.subject || !itemOf(classifier, method.subject.type)) {
    return refuseSignature(diagnostics, site, 'takes no list of keys', 'Make that its first parameter.');
  }
  const answer = answerOf(classifier, method.returns);
  const isError = (part: Type): boolean => part.getSymbol()?.name === 'Error';
  const [only, ...others] = answer ? classifier.of(answer).parts.filter((part) => !isError(part)) : [];
  const rows = only ? entitiesOfRow(known, rowEntities(classes.withRows), only, 'same') : [];
  const loaded =
    only && others.length === 0
      ? ((await classes.ofType(only)) ?? (rows.length === 1 ? rows[0] : undefined))
      : undefined;
  return (
    loaded ??
    refuseSignature(
      diagnostics,
      site,
      'does not return one exported class',
      'Return a list of it in key order, or a Map by key.',
    )
  );
}
