import {
  type DataFetchingEnvironment,
  GraphQLName,
  type ID,
  Id,
  type Int,
  RelayNode,
  Restrict,
  where,
} from 'graphql-model-builder';
import { Crud, Table } from 'graphql-model-builder/database';
import { Inaccessible, Key } from 'graphql-model-builder/federation';
import { Caller, OfShop } from '../../callers.js';

export class Shoppers extends OfShop {}

/** Only a shop's staff see its drafts. */
export class VisibleProducts {
  create(env: DataFetchingEnvironment) {
    const { shop = '', isStaff } = env.get(Caller);
    return where<Product>(isStaff ? { shop } : { shop, isDraft: false });
  }
}

/** Two shops may use one SKU, so the shop is part of the key. */
@Table({ unique: [['shop', 'sku']] })
@Key('sku', { within: 'shop' })
@RelayNode({ within: 'shop' })
@Restrict(VisibleProducts)
@Crud<{ shop: ID }>({ operations: ['read'] })
export class Product {
  @Id @GraphQLName('databaseId') id!: number;
  @Inaccessible shop!: ID;
  sku!: string;
  name!: string;
  grams!: Int;
  isDraft = false;
}
