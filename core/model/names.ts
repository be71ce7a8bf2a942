export function isGraphQLName(name: string): boolean {
  return /^(?!__)[_A-Za-z]\w*$/.test(name);
}

export const RESERVED_VALUES: readonly string[] = ['true', 'false', 'null'];

export function isEnumValueName(name: string): boolean {
  return isGraphQLName(name) && !RESERVED_VALUES.includes(name);
}
