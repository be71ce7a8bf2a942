export function pascalCase(text: string): string {
  return text.replace(/(?:^|[^A-Za-z0-9]+)([A-Za-z0-9]?)/g, (_, first: string) => first.toUpperCase());
}

/** `Owner` becomes `owner`, `URL` becomes `url`, and `HTMLBody` becomes `htmlBody`. */
export function camelCase(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z]{2})|^[A-Z]+/, (start) => start.toLowerCase());
}

/** `x`, for a method called `getX`. */
export function gotBy(method: string): string | undefined {
  return /^get[A-Z]/.test(method) ? camelCase(method.slice(3)) : undefined;
}

/** `HTMLPage` becomes `html_page`, and `line2` stays. */
export function snakeCase(name: string): string {
  return name
    .replace(/(\p{Lu}+)(\p{Lu}\p{Ll})/gu, '$1_$2')
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2')
    .toLowerCase();
}
