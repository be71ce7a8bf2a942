import { camelCase, pascalCase } from '../../read/classes/casing.js';

/** Hands out names that TypeScript and GraphQL both accept, and none twice. */
export class Names {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  /** The first of `wishes` that is free, else the last with a number. `beside` gives the names that it brings with it. */
  take(wishes: readonly string[], beside = (name: string): string[] => [name]): string {
    const isFree = (name: string): boolean => beside(name).every((each) => !this.taken.has(each.toLowerCase()));
    let name = wishes.find(isFree);
    for (let number = 2; name === undefined; number++) name = [`${wishes.at(-1)}${number}`].find(isFree);
    for (const each of beside(name)) this.taken.add(each.toLowerCase());
    return name;
  }
}

export function classNameFor(sqlName: string): string {
  const plain = sqlName.normalize('NFD').replace(/\p{M}|^[^A-Za-z\d]+/gu, '');
  const name = pascalCase(/[a-z]/.test(plain) ? plain : plain.toLowerCase());
  return /^[A-Z]/.test(name) ? name : `N${name}`;
}

export function memberNameFor(sqlName: string): string {
  return camelCase(classNameFor(sqlName));
}
