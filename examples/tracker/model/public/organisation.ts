import { Entity, type ID, Query } from 'graphql-model-builder';
import type { ApiContext } from '../api-context.js';

@Entity
export class Organisation {
  id!: ID;
  name!: string;

  /** The directory of organisations, which anybody may read. */
  @Query static organisations(api: ApiContext): Promise<Organisation[]> {
    return api.db.rows`select * from organisations order by name`;
  }
}
