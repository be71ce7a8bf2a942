import { relative, sep } from 'node:path';

const MODULE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;

export function isTypeScript(file: string): boolean {
  return TYPESCRIPT.test(file);
}

export function withoutExtension(file: string): string {
  return file.replace(MODULE, '');
}

/** The Model's spelling of a path. */
export function pathFrom(root: string, file: string): string {
  return relative(root, file).split(sep).join('/') || '.';
}

export function hasModuleExtension(file: string): boolean {
  return MODULE.test(file);
}
