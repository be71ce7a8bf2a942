import { isData, isObject } from '../../core/language/classes.js';

/** Whether a value fits an option, and how a message spells what does. */
type Check = readonly [fits: (value: unknown) => boolean, spelled: string];

const isName = (value: unknown): boolean => typeof value === 'string' && value !== '' && !value.includes('\0');
const isListOf =
  (fits: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every(fits);
const isNames = (value: unknown): boolean => isName(value) || isListOf(isName)(value);

export const TEXT: Check = [isName, 'text'];
export const SWITCH: Check = [(value) => typeof value === 'boolean', 'true or false'];
export const COUNT: Check = [(value) => Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number, 0 or more'];
export const NAMES: Check = [isNames, 'a name or a list of them'];
export const MEMBERS: Check = [isListOf(isName), "a list of members, such as ['a', 'b']"];
export const KEY: Check = [
  (value) => Array.isArray(value) && value.every(isName),
  "a list of members, such as ['a', 'b']",
];
export const SEARCH: Check = [
  (value) =>
    isListOf(isName)(value) ||
    (isData(value) &&
      isListOf(isName)(value.members) &&
      Object.keys(value).every((name) => name === 'members' || (name === 'language' && isName(value.language)))),
  'a list of members, or { members, language }',
];
const isIndexMember = (value: unknown): boolean =>
  isName(value) ||
  (isData(value) &&
    Object.keys(value).length === 1 &&
    Object.values(value).every((word) => word === 'asc' || word === 'desc'));
const isIndex = (value: unknown): boolean => {
  if (!isData(value) || Array.isArray(value)) return isListOf(isIndexMember)(value);
  const { members, where = 'true', ignoreCase = false, deferrable = false, ...unknown } = value;
  return (
    isListOf(isIndexMember)(members) &&
    (isName(where) || isData(where)) &&
    [ignoreCase, deferrable].every(SWITCH[0]) &&
    Object.keys(unknown).length === 0
  );
};

export const MEMBER_LISTS: Check = [
  (value) => Array.isArray(value) && value.every(isIndex),
  "a list of lists of members, such as [['a', 'b']], or of { members, where, ignoreCase, deferrable }",
];
export const NAMED_TEXTS: Check = [
  (value) => isData(value) && !Array.isArray(value) && Object.entries(value).flat().every(isName),
  "an object of SQL by name, such as { positive: 'total >= 0' }",
];
export const CLASS: Check = [(value) => typeof value === 'function', 'a class, or () => Class across an import cycle'];
export const JOIN_TABLE: Check = [
  (value) =>
    isObject(value) &&
    Object.keys(value).length === ('schema' in value ? 4 : 3) &&
    (value.schema === undefined || isName(value.schema)) &&
    isName(value.table) &&
    isNames(value.from) &&
    isNames(value.to),
  '{ table, from, to }, with an optional schema',
];

export function oneOf(words: readonly unknown[]): Check {
  return [(value) => words.includes(value), `one of: ${words.join(', ')}`];
}

export function someOf(words: readonly unknown[]): Check {
  return [
    (value) => Array.isArray(value) && value.every((item) => words.includes(item)),
    `a list from: ${words.join(', ')}`,
  ];
}

/** A misspelt option throws, since the default in its place may show or allow more than was meant. */
export function checked<Options extends object>(
  decorator: string,
  options: Options,
  checks: Record<keyof Options, Check>,
): Options {
  if (!isData(options) || Array.isArray(options))
    throw new TypeError(`${decorator} takes an object with some of: ${Object.keys(checks).join(', ')}`);
  for (const [name, value] of Object.entries(options)) {
    const check: Check | undefined = Object.hasOwn(checks, name) ? Reflect.get(checks, name) : undefined;
    if (!check)
      throw new TypeError(`${name} is no option of ${decorator}. Use some of: ${Object.keys(checks).join(', ')}`);
    if (!check[0](value)) throw new TypeError(`The option ${name} of ${decorator} must be ${check[1]}`);
  }
  return { ...options };
}
