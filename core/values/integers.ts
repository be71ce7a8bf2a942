/** GraphQL's `Int`: a whole number of 32 bits. Any `number` is assignable to it. */
export type Int = number & { readonly __graphql?: 'Int' };
