export function quotedName(...parts: readonly (string | undefined)[]): string {
  return parts.flatMap((part) => (part === undefined ? [] : `"${part.replaceAll('"', '""')}"`)).join('.');
}

/** Text as SQL, for a definition, which can bind nothing. It means the same whatever `standard_conforming_strings` is. */
export function quotedText(text: string): string {
  return `${text.includes('\\') ? 'E' : ''}'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
}

/** Whether some SQL has this name in it, as a word. */
export function mentions(sql: string | null | undefined, name: string): boolean {
  return new RegExp(`(?<![\\p{L}\\d_])${name.replace(/[^\p{L}\d_]/gu, '.+')}(?![\\p{L}\\d_])`, 'iu').test(sql ?? '');
}
