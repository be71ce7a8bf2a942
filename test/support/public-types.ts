/** A module that uses each decorator bare and called, for a user's own compiler to check. */
export const USES_OF_PUBLIC_TYPES = `import * as gmb from 'graphql-model-builder';
import type { Connection, DataFetcher, DataFetchingEnvironment, DirectiveCaller, ID, Int, Json, PageArgs, Ref } from 'graphql-model-builder';
import { actAs, Crud, Table } from 'graphql-model-builder/database';
import type { Change, Database, Many, Repository } from 'graphql-model-builder/database';

interface Setting { role: string }
export class Caller implements DirectiveCaller {
  process(_options: object, env: DataFetchingEnvironment<Setting>, fetcher: DataFetcher) { return fetcher(env); }
}
export const Bare = gmb.DataFetcherWrapper((_options, env, fetcher) => fetcher(env));
export const ByClass = gmb.DataFetcherWrapper(Caller);
export const Loose = gmb.DataFetcherWrapper<{ n?: Int }>((_options, env, fetcher) => fetcher(env));
export const Role = gmb.DataFetcherWrapper<Setting>(({ role }, env: DataFetchingEnvironment<Setting>, fetcher) => role === env.context.role && fetcher(env));
export const Flag = gmb.Directive({ locations: ['OBJECT', 'FIELD_DEFINITION'] });
export const Cached = gmb.Directive<{ maxAge: Int }>({ locations: ['FIELD_DEFINITION'] });

@gmb.Context
export class Session {
  private constructor(readonly id: ID) {}
}

export class Own implements gmb.RestrictTypeFactory<Row>, gmb.Authorizer<Setting> {
  allow(env: DataFetchingEnvironment<Setting>) { return env.context.role === 'admin'; }
  create(env: DataFetchingEnvironment): gmb.RestrictType<Row> { return { allow: (row) => row.id === env.get(Session).id }; }
}

@gmb.Entity() @Bare() @Flag()
export abstract class Base {}

@gmb.Entity @Bare @ByClass @Loose @Flag @gmb.Restrict(Own) @gmb.Restrict(() => Own) @gmb.GraphQLName('Renamed')
export class Row extends Base {
  private constructor() { super(); }
  @gmb.Id @gmb.Field @Bare @ByClass @Loose @Flag id: string = '';
  @gmb.GraphQLIgnore() @gmb.InputIgnore @Loose({ n: 1 }) @Cached({ maxAge: 1 }) data: Json = { a: [1, null] };
  @Bare @Loose @Role({ role: 'admin' }) get self(): Ref<Row> { return gmb.ref(Row, this.id); }
  @gmb.Query @Bare @ByClass @Loose @gmb.Arg('page', Flag, gmb.Id()) static rows(page: PageArgs): Connection<Row> { return gmb.paginate<Row>([], page); }
  @gmb.Mutation() @Bare() change(): void {}
  @gmb.Subscription({ reauthorize: true }) @gmb.Subscription static async *events() { yield 1; }
  @gmb.Field({ batch: true }) @gmb.Loader @gmb.Converter() static many(rows: Row[]): Row[] { return rows; }
  // @ts-expect-error
  @Role static lacksOptions(): void {}
  // @ts-expect-error
  @Cached({ maxAge: 'long' }) static wrongOptions(): void {}
}

interface Sale { id: Int; name: string; total: gmb.Decimal; weight: number; issued: Date; settings?: Json; parent?: Ref<Sale>; parts: Many<Sale> }

export async function typesQuestions(sales: Repository<Sale>) {
  const all = await sales.aggregate({ sum: ['total', 'weight', 'id'], max: ['issued'] });
  const [group] = await sales.groups({ by: [{ issued: 'month' }, { parentId: 'value' }], avg: ['id'] });
  const sums: (gmb.Decimal | null)[] = [all.sum.total, all.sum.id, group.avg.id];
  const others: [number, number | null, Date | null, Date | null] = [all.count, all.sum.weight, all.max.issued, group.key.issued];
  await sales.find({ where: { settings: { contains: { a: 1 }, hasKey: 'a' } }, orderBy: [{ parent: { parts: { count: 'asc' } } }] });
  // @ts-expect-error
  all.min;
  // @ts-expect-error
  all.max.total;
  // @ts-expect-error
  all.sum.weight.toFixed();
  // @ts-expect-error
  group.key.name;
  // @ts-expect-error
  await sales.aggregate({ sum: ['name'] });
  // @ts-expect-error
  await sales.groups({ by: [{ missing: 'value' }] });
  // @ts-expect-error
  await sales.find({ orderBy: [{ parts: { name: 'asc' } }] });
  // @ts-expect-error
  await sales.find({ where: { name: { hasKey: 'a' } } });
  return [sums, others];
}

export async function keepsRowTypes(database: Database, env: DataFetchingEnvironment, loose: Repository<any>) {
  class Note { text = ''; }
  const into = <T>(type: new () => T) => database.unrestricted(type);
  const load = <T>(type: new () => T) => env.load(type, 1);
  await into(Note).create({ text: 'a' });
  await loose.create({ anything: 1 });
  // @ts-expect-error
  await into(Note).create({ text: 1 });
  // @ts-expect-error
  (await load(Note))?.missing;
  // @ts-expect-error
  env.get(Session).missing;
}

@Table({ softDelete: 'deletedAt' }) @Crud({ operations: ['upsert'], upsertBy: ['code', 'ownerId'] })
export class Stored { id!: ID; code!: string; owner!: Ref<Row>; @gmb.Restrict(Own) @gmb.Restrict(Own, { on: 'write' }) cost?: Int; deletedAt?: Date; }
// @ts-expect-error
@Table({ softDelete: 'deleted' })
export class WrongSoftDelete { id!: ID; deletedAt?: Date; }
// @ts-expect-error
@Crud({ operations: ['upsert'], upsertBy: ['cdoe'] })
export class WrongUpsertBy { id!: ID; code!: string; }
@Crud({ of: Stored, operations: ['upsert'], upsertBy: ['code'] })
@Crud<{ shop: ID }>({ of: () => Stored, operations: ['upsert'], upsertBy: ['code'] })
export class Elsewhere {}
// @ts-expect-error
@Crud({ of: Stored, operations: ['upsert'], upsertBy: ['cdoe'] })
export class WrongElsewhere {}

export const knowsMembers = (schema: Parameters<typeof actAs>[0], change: Change<Stored>): Promise<Stored[]> =>
  actAs(schema, { context: { role: 'admin' } }, async ({ repository, env }) => {
    const rows = repository(Stored);
    await rows.upsert({ code: env.context.role, ownerId: 1 }, { by: ['code', 'ownerId'] });
    // @ts-expect-error
    await rows.upsertMany([{ code: 'a' }], { by: ['cdoe'] });
    // @ts-expect-error
    await rows.createMany([{ cdoe: 'a' }]);
    // @ts-expect-error
    await rows.updateMany({ cdoe: 'a' }, { cost: 1 });
    // @ts-expect-error
    await rows.updateMany(true, { csot: 1 });
    // @ts-expect-error
    await rows.deleteMany(undefined);
    // @ts-expect-error
    change.links.lables;
    return rows.updateMany({ code: 'a' }, ({ cost = 0 }) => ({ cost: cost + 1 }));
  });
`;
