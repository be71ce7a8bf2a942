import pluralize from 'pluralize';

/** `news` has no plural of its own, and so gets `newsList`. */
export function pluralOf(singular: string): string {
  const plural = singular.replace(/[A-Z]?[a-z]+$/, (word) => pluralize.plural(word));
  return plural === singular ? `${singular}List` : plural;
}

export function singularOf(name: string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => pluralize.singular(word));
}
