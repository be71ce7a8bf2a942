import { GraphQLScalarType } from 'graphql';
import type { Model } from '../../core/model/model.js';
import { isFoundByName } from '../../core/model/model.js';
import type { ScalarsOption } from '../../scalars/named.js';
import { isStandardScalar } from '../../scalars/standard-names.js';
import type { Assembly } from '../schema/assemble.js';
import { checkContextPath, loadContextModule } from './context-module.js';
import type { ReadModel } from './models.js';
import { assembled, readWithProgress } from './models.js';
import type { Options } from './options.js';

/** Builds a model to look at, and not to run: what only the application can supply is stood in for. */
export async function inspect(directories: readonly string[], options: Options): Promise<ReadModel & Assembly> {
  checkContextPath(options.context);
  const read = await readWithProgress(directories, options);
  const { database: _, scalars = [], ...given } = (await loadContextModule(options.context, read)).options;
  const stoodIn = {
    instantiate: instanceOrShell,
    ...given,
    scalars: {
      ...Object.fromEntries(placeholders(read.loaded.model, scalars).map((type) => [type.name, type])),
      ...scalars,
    },
  };
  return { ...read, ...(await assembled(read, stoodIn, true)) };
}

function instanceOrShell(type: new () => object): object {
  try {
    return new type();
  } catch {
    // It needs the application's container. A method that is a field exists only once the constructor has run.
    return new Proxy(Object.create(type.prototype), {
      get: (shell, key) => shell[key] ?? (key === 'then' ? undefined : () => false),
    });
  }
}

function placeholders({ types }: Model, given: ScalarsOption): GraphQLScalarType[] {
  const named = types.filter(isFoundByName);
  return named
    .filter(({ name }) => !isStandardScalar(name) && !Object.values(given).some((scalar) => scalar.name === name))
    .map(({ name }) => new GraphQLScalarType({ name }));
}
