import { createRequire } from 'node:module';
import { vitestImporter } from './vitest.js';

/** Node's module hooks belong to the process, so this is the one piece of state that no build can own. */
let current: Hooks | undefined;

interface Hooks {
  readonly tsconfig: string | undefined;
  readonly installed: Promise<() => Promise<void>>;
  readonly users: Set<Promise<void>>;
}

/**
 * Makes `.ts` files importable under plain `node`, compiled as `tsconfig` says. The hooks have no namespace, so the
 * application and the schema share each module. They stay afterwards, for the model's own dynamic imports.
 *
 * @returns A function to call once loading is over, which lets a build with another tsconfig go ahead.
 */
export async function enableTypeScript(tsconfig: string | undefined): Promise<() => void> {
  if (!current && hostLoadsTypeScript()) return () => {};
  while (current && current.tsconfig !== tsconfig && current.users.size > 0) await Promise.all(current.users);
  if (!current || current.tsconfig !== tsconfig)
    current = { tsconfig, installed: install(tsconfig, current), users: new Set() };

  const hooks = current;
  let finish = (): void => {};
  const use = new Promise<void>((resolve) => {
    finish = resolve;
  });
  hooks.users.add(use);
  const release = (): void => {
    hooks.users.delete(use);
    finish();
  };
  try {
    await hooks.installed;
    return release;
  } catch (error) {
    if (current === hooks) current = undefined;
    release();
    throw error;
  }
}

/** Node's own type stripping does not count: it cannot run decorators. */
function hostLoadsTypeScript(): boolean {
  if (process.versions.bun || process.versions.deno || vitestImporter()) return true;
  return (
    '.ts' in createRequire(import.meta.url).extensions &&
    !process.execArgv.some((flag) => /tsx\/cjs|ts-node\/register/.test(flag))
  );
}

async function install(tsconfig: string | undefined, previous: Hooks | undefined): Promise<() => Promise<void>> {
  await (await previous?.installed)?.();
  const [esm, cjs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')]);
  const removeCjs = withEnvironment('TSX_TSCONFIG_PATH', tsconfig, () => cjs.register());
  const removeEsm = esm.register({ tsconfig: tsconfig ?? false });
  return async () => {
    removeCjs();
    await removeEsm();
  };
}

/** tsx's CommonJS hook takes its tsconfig from the environment alone. */
function withEnvironment<T>(name: string, value: string | undefined, run: () => T): T {
  const set = (to: string | undefined): void => {
    if (to === undefined) delete process.env[name];
    else process.env[name] = to;
  };
  const before = process.env[name];
  set(value);
  try {
    return run();
  } finally {
    set(before);
  }
}
