import { AllowAll, Anyone, Arg, Converter, DataFetcherWrapper, type DataFetchingEnvironment, type Decimal, Entity, Field, type Int, Query, type Ref, Restrict, SchemaOption, where } from 'graphql-model-builder';
import { After, Column, Crud, type Many, Relation, Table, View } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

export class Keepers {
  create = (env: DataFetchingEnvironment<{ isKeeper?: boolean }>) => where(env.context.isKeeper === true);
}

const Kept = DataFetcherWrapper<object, { isKeeper?: boolean }>((_, env, fetcher) => (env.context.isKeeper ? fetcher(env) : null));

@Table({ schema: 'orchard', softDelete: 'felledAt', search: ['name'], check: { named: "name <> ''" } })
@Restrict(Anyone)
@Restrict(Anyone, { on: 'write' })
@Crud({ operations: ['read', 'upsert', 'delete', 'restore', 'aggregate'], upsertBy: ['name'] })
export class Tree {
  id!: Int;
  @Column({ unique: true, was: 'title' }) name!: string;
  @Restrict(Keepers) worth?: Decimal;
  felledAt?: Date;
  @Relation({ aggregate: true }) crops!: Many<Crop>;

  @After('create') static refuseWeeds(trees: Tree[]): void {
    if (trees.some(({ name }) => name === 'Weed')) throw new Error('No weeds.');
  }
}

@Table({ schema: 'orchard' })
@Restrict(Anyone)
export class Crop {
  id!: Int;
  crates!: Int;
  @Column({ computed: 'crates * 20' }) kilos!: Int;
  tree!: Ref<Tree>;
}

@View({ schema: 'orchard', key: [], sql: 'select sum(crates)::int as crates from orchard.crop' })
@Restrict(Keepers)
@Crud({ operations: ['read'] })
export class Harvest {
  crates!: Int;
}

@Entity(SchemaOption.INPUT)
export class Dozens {
  count!: Int;
}

export class Apples {
  constructor(readonly total: Int) {}
}

export class Gate {
  @Converter({ input: true }) static apples(input: Dozens): Apples {
    return new Apples(input.count * 12);
  }

  @Query @Arg('isFree', Kept()) static pick(apples: Apples, isFree = false): Int | undefined {
    return isFree ? 0 : apples.total;
  }

  @Field({ override: true }) static crates(crop: Crop): Int {
    return -crop.crates;
  }
}
