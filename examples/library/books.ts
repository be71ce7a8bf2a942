import { AllowAll, Entity, GraphQLIgnore, type ID, Query, Restrict, where } from 'graphql-model-builder';

// A model without tables. Try: npx graphql-model-builder query examples/library '{ books { title } }' --strict

export class Open extends AllowAll {}

@Entity
@Restrict({ create: () => where<Book>({ isOnShelf: true }) })
export class Book {
  id!: ID;
  title!: string;
  @GraphQLIgnore isOnShelf!: boolean;

  /** The books that can be borrowed. */
  @Query static books(): Book[] {
    return [
      { id: '1', title: 'Emma', isOnShelf: true },
      { id: '2', title: 'Persuasion', isOnShelf: false },
    ];
  }
}
