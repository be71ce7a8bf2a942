import { AllowAll, Anyone, GraphQLIgnore, type ID, Query, type Ref, RelayNode, Restrict } from 'graphql-model-builder';
import { type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}

@Table
@Restrict(Anyone)
export class Line {
  id!: ID;
  order!: Ref<Order>;
}

@Table
@Restrict(Anyone)
export class Order {
  id!: ID;
  lines!: Many<Line>;
}

@Table
export class Quote extends Order { // ! invalid-table whose relation lines would take its key
  @Relation({ through: { table: 'quote_line', from: 'quote_id', to: 'line_id' } })
  override lines!: Many<Line>;
}

@Table
export class ReturnedLine extends Line {}

@Table
@RelayNode
@Restrict(Anyone)
export class Page {
  @GraphQLIgnore id!: ID;
  title!: string;
}

@Table
export class OldPage extends Page {} // ! invalid-table @RelayNode or @Key
