import {
  AllowAll, Arg, type Connection, Converter, DataFetcherWrapper, Directive, Entity, Field, GraphQLIgnore, GraphQLName, type ID, Id,
  type Int, Loader, Mutation, type PageArgs, paginate, Query, type Ref, Restrict, ref, Scalar, SchemaOption, Subscription, Validate,
} from 'graphql-model-builder';
import { z } from 'zod';

export class Open extends AllowAll {}

export const Cached = Directive<{ maxAge: Int }>({ locations: ['OBJECT'] });
const Shout = DataFetcherWrapper((_options, env, fetcher) => String(fetcher(env)).toUpperCase());

export enum Cover {
  HARD = 'hard',
  /** @deprecated Out of print. */
  SOFT = 'soft',
}

@Scalar({ serialize: (isbn: Isbn) => isbn.text, parseValue: (text) => new Isbn(text) })
export class Isbn {
  constructor(readonly text: string) {}
}

@Entity
export abstract class Titled {
  title!: string;
}

@Entity
export class Author {
  name = 'Ada';

  @Loader static byId(ids: ID[]): Author[] {
    return ids.map(() => new Author());
  }
}

/** Bound "pages". */
@Entity
@Cached({ maxAge: 60 })
@Restrict({ create: () => ({ allow: (book) => !book.isBanned }) })
export class Book extends Titled {
  cover = Cover.HARD;
  isbn?: Isbn;
  printed?: Date;
  @GraphQLIgnore isBanned = false;

  @Shout get shouted(): string {
    return this.title;
  }

  @GraphQLName('author') getWriter(): Ref<Author> {
    return ref(Author, '1');
  }
}

interface Row {
  TITLE: string;
}

@Entity(SchemaOption.INPUT)
export class Text {
  @Validate(z.string().min(1)) prefix!: string;
}

@Entity(SchemaOption.INPUT)
export class Covers {
  constructor(readonly any: Cover[] = [Cover.HARD]) {}
}

type Filter = Text | Covers;
type Spine = Pick<Book, 'title'>;

export class Shelf {
  @Converter static from({ TITLE }: Row): Book {
    return Object.assign(new Book(), { title: TITLE, isBanned: TITLE === 'banned' });
  }

  @Field({ batch: true }) static getLength(books: Book[]): Int[] {
    return books.map(({ title }) => title.length);
  }

  @Query shelf(filter: Filter, page: PageArgs): Connection<Row> {
    const titles = ['ants', 'banned', 'bees', 'birds'].filter((title) => filter instanceof Text && title.startsWith(filter.prefix));
    return paginate(titles.map((TITLE) => ({ TITLE })), page);
  }

  @Mutation @Arg('key', Id) static remove(key: number): void {}

  @Subscription static async *added(): AsyncIterable<Book | Author | Spine> {}
}
