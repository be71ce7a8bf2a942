import {
  Anyone,
  type DataFetchingEnvironment,
  Entity,
  Field,
  GraphQLIgnore,
  type ID,
  type Int,
  Loader,
  Mutation,
  type Optional,
  Query,
  Restrict,
  Subscription,
  where,
} from 'graphql-model-builder';
import { External, Inaccessible, Key, Requires } from 'graphql-model-builder/federation';
import { filter, type Observable, Subject } from 'rxjs';
import { Caller, OfShop } from '../../callers.js';

export class Buyers extends OfShop {}

/** The staff see all orders of their shop, and a customer their own. */
export class VisibleOrders {
  create(env: DataFetchingEnvironment) {
    const { shop = '', name = '', isStaff } = env.get(Caller);
    return where<Order>(isStaff ? { shop } : { shop, buyer: name });
  }
}

/** The catalog owns products, and decides who sees one. This subgraph adds two fields. */
@Entity
@Key('sku', { stub: true, within: 'shop' })
@Restrict(Anyone)
export class Product {
  @External grams!: Int;

  constructor(
    readonly shop: ID,
    readonly sku: string,
  ) {}

  /** In cents. */
  @Requires('grams') get postage(): Int {
    return 300 + Math.ceil(this.grams / 10);
  }

  @Field({ batch: true }) static orders(products: Product[]): Order[][] {
    return products.map(({ shop, sku }) => orders.filter((order) => order.shop === shop && order.sku === sku));
  }
}

@Entity
@Key('id', { within: 'shop' })
@Restrict(VisibleOrders)
export class Order {
  id!: ID;
  @Inaccessible shop!: ID;
  @GraphQLIgnore sku!: string;
  buyer!: string;

  get product(): Optional<Product> {
    return new Product(this.shop, this.sku);
  }

  @Loader static byId(ids: ID[]): Optional<Order>[] {
    return ids.map((id) => orders.find((order) => order.id === id));
  }

  @Query static orders(shop: ID): Order[] {
    return orders.filter((order) => order.shop === shop);
  }

  @Mutation static placeOrder(caller: Caller, shop: ID, sku: string): Order {
    const order = store(shop, sku, caller.name);
    placed.next(order);
    return order;
  }

  @Subscription static orderPlaced(shop: ID): Observable<Order> {
    return placed.pipe(filter((order) => order.shop === shop));
  }
}

const orders: Order[] = [];
const placed = new Subject<Order>();

function store(shop: ID, sku: string, buyer?: string): Order {
  const order = Object.assign(new Order(), { id: String(orders.length + 1), shop, sku, buyer });
  orders.push(order);
  return order;
}

store('acme', 'A1', 'Ben');
store('acme', 'R2', 'Ada');
store('globex', 'A1', 'Cy');
