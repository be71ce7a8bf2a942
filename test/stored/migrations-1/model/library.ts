import { AllowAll, Anyone, type ID, type Int, Query, type Ref, Restrict } from 'graphql-model-builder';
import { Column, Table, View } from 'graphql-model-builder/database';

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}

@Table
@Restrict(Anyone)
export class Author {
  id!: ID;
  name!: string;
}

@Table({ schema: 'shelf', check: { positive: 'pages > 0' } })
@Restrict(Anyone)
export class Book {
  id!: ID;
  @Column({ was: 'name', unique: true }) title!: string;
  pages: Int = 1;
  @Column({ computed: 'pages / 2' }) sheets!: Int;
  author?: Ref<Author>;
}

@View({ sql: 'select id, name from author', key: ['id'] })
@Restrict(Anyone)
export class Byline {
  id!: ID;
  name!: string;
}
