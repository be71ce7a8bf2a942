import { AllowAll, DataFetcherWrapper, Entity, GraphQLIgnore, type ID, Loader, Query, RelayNode } from 'graphql-model-builder';
import { Key, Provides, Requires } from 'graphql-model-builder/federation';

export class Open extends AllowAll {
  @Query @Provides('nope') static stub(): Stub {} // ! invalid-key names nope
}

@Entity @Key('id', { stub: true })
export class Stub {
  id!: ID;
  own!: string;
  @Requires('wieght') a!: string; // ! invalid-key no field of Stub
  @Requires('own') b!: string; // ! invalid-key Mark it @External
}

@Entity @Key('id') export class Lost { id!: ID } // ! invalid-key has no loader
@Entity @Key('id {') export class Broken { id!: ID } // ! invalid-key is no field set
@Entity @Key('stub', { stub: true }) export class Shallow { stub!: Stub } // ! invalid-key selects nothing
@Entity @Key('secret', { stub: true }) export class Hidden { id!: ID; @GraphQLIgnore secret!: ID } // ! invalid-key names secret
@Entity @Key('id', { stub: true, within: 'org' }) export class Homeless { id!: ID; @GraphQLIgnore org!: ID } // ! invalid-key is within org
@Entity @RelayNode export class Shown { id!: ID } // ! invalid-key Hide the member
@Entity @RelayNode export class Nameless { name!: ID } // ! invalid-key needs a member id
@Key('id') export class NoEntity { id!: ID } // ! misplaced-decorator @Entity

@Entity @Key('id') @Key('sku')
export class Twice { // ! invalid-key is a further key
  id!: ID;
  sku!: string;
  @Loader static load(ids: ID[]): Twice[] {}
}

export const Boss = DataFetcherWrapper((_options, env, fetcher) => fetcher(env));
@Entity @Key('chip', { stub: true }) export class Probed { @Boss chip!: ID } // ! invalid-key whose wrapper it would go around
@Entity @RelayNode({ within: 'org' }) export class Decoded { @GraphQLIgnore id!: ID; @Boss org!: ID } // ! invalid-key names org

@Entity @Key('id')
export abstract class Asset {
  id!: ID;
  @Loader static load(ids: ID[]): Asset[] {}
}
@Entity export class Chair extends Asset {}
@Entity @Boss export class Vault extends Asset {} // ! invalid-key the @Key of Asset would go around
