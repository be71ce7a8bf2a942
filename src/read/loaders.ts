import type { Type } from 'typescript/sync';
import type { LoaderModel, Location } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { ofKind } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { parentsOf } from './heritage.js';
import {
  answerOf,
  itemOf,
  type MarkedMethod,
  readMarkedMethod,
  refuseSignature,
  takesNoArguments,
} from './marked-methods.js';
import type { Reader } from './reader.js';

/** The `@Loader` methods of every class that the model has met, after checking that each `Ref` has one. */
export async function readLoaders(reader: Reader): Promise<LoaderModel[]> {
  const loaders = new Map<ClassInfo, { model: LoaderModel; at: Location }>();
  for (const info of reader.classes.all) {
    for (const { mark } of ofKind(info.marks.own, 'loader')) {
      const declared = mark.static ? await readMarkedMethod(reader, info, mark, info.name) : undefined;
      const loaded = declared && (await loadedBy(reader, declared));
      if (!declared?.method || !loaded) continue;
      const { site, member, method } = declared;
      const first = loaders.get(loaded);
      if (first)
        reader.report(
          site.at,
          problems['duplicate-loader'](site.label, loaded.name, reader.diagnostics.mention(first.at)),
        );
      else
        loaders.set(loaded, {
          at: site.at,
          model: { class: info.id, member, parameters: method.parameters, loads: loaded.id },
        });
    }
  }

  // A `Ref<Animal>` may hold `ref(Dog, key)`.
  const loadable = new Set(
    [...loaders.keys()]
      .flatMap(({ type }) => [type, ...parentsOf(reader, type).map((parent) => parent.type)])
      .map((type) => type.getSymbol()),
  );
  for (const { target, site } of reader.references) {
    for (const part of reader.classifier.of(target).parts) {
      if (!part.isErrorType() && !loadable.has(part.getSymbol()))
        reader.report(site.at, problems['missing-loader'](site.label, reader.checker.typeToString(part)));
    }
  }
  return [...loaders.values()].map(({ model }) => model);
}

async function loadedBy(reader: Reader, { method, site }: MarkedMethod): Promise<ClassInfo | undefined> {
  if (!method || !takesNoArguments(reader, method, site)) return undefined;
  if (!method.subject || !itemOf(reader, method.subject.type)) {
    return refuseSignature(reader, site, 'takes no list of keys', 'Make that its first parameter.');
  }
  const answer = answerOf(reader, method.returns);
  const isError = (part: Type): boolean => part.getSymbol()?.name === 'Error';
  const [only, ...others] = answer ? reader.classifier.of(answer).parts.filter((part) => !isError(part)) : [];
  const loaded = only && others.length === 0 ? await reader.classes.ofType(only) : undefined;
  return (
    loaded ??
    refuseSignature(
      reader,
      site,
      'does not return one exported class',
      'Return a list of it in key order, or a Map by key.',
    )
  );
}
