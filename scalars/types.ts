/** GraphQL's `ID`. Any `string` is assignable to it. For a numeric key, put `@Id` on a `number`. */
export type ID = string & { readonly __graphql?: 'ID' };

/** A nullable `T`. Everything else is required. */
export type Optional<T> = T | null | undefined;

/** A `T` that GraphQL knows as the scalar `Name`. */
export type NamedScalar<Name extends string, T> = T & { readonly __graphqlScalar?: Name };

type JsonContent = string | number | boolean | readonly (JsonContent | null)[] | JsonObject;
type JsonObject = { readonly [key: string]: JsonContent | null | undefined };

/** Any JSON value, as the scalar `JSON`. Restrictions do not look inside it. For null too, write `Optional<Json>`. */
export type Json = NamedScalar<'JSON', JsonContent>;

/** An exact number, as a string of digits such as `'12.50'`. Clients may also send a number. */
export type Decimal = NamedScalar<'Decimal', string>;

/** A day without a time or a zone, as `YYYY-MM-DD`. */
export type LocalDate = NamedScalar<'LocalDate', string>;
