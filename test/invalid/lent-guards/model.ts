import { AllowAll, Anyone, DataFetcherWrapper, Entity, type ID, Query, Restrict, where } from 'graphql-model-builder';
import { Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}

const Staff = DataFetcherWrapper((_, env, fetcher) => fetcher(env));
const Nobody = { create: () => where(false) };

@Entity
@Restrict(Nobody)
export abstract class Secret {
  id!: ID;
}

@Restrict(Nobody, { on: 'delete' })
export abstract class Lasting {
  id!: ID;
}

@Restrict(Anyone, { on: 'update', after: Nobody })
export abstract class Frozen {
  id!: ID;
}

@Staff
export abstract class Internal {
  id!: ID;
}

@Table
export class Payslip implements Secret { // ! invalid-table from Secret without extending it
  id!: ID;
}

@Table
export class Entry implements Lasting { // ! invalid-table from Lasting without extending it
  id!: ID;
}

@Table
export class Contract implements Frozen { // ! invalid-table from Frozen without extending it
  id!: ID;
}

export abstract class Filed implements Internal {
  id!: ID;
}

@Table
export class Review extends Filed {} // ! invalid-table from Internal without extending it

export interface Merged extends Secret {}

@Table
export class Merged {} // ! invalid-table from Secret without extending it

@Table
export class Memo extends Secret {
  text!: string;
}

@Table
export class OldMemo implements Pick<Memo, 'id' | 'text'> { // ! invalid-table without extending it
  id!: ID;
  text!: string;
}

@Table
export class Paper { // ! invalid-table has a __typename that may name another type
  id!: ID;
  kind!: string;

  get __typename() {
    return this.kind === 'secret' ? 'SecretPaper' : 'Paper';
  }
}

@Table
export class Plain {
  readonly __typename = 'Plain';
  id!: ID;
}
