import { Anyone, Entity, type ID, Query, Restrict } from 'graphql-model-builder';
import type { ApiContext } from '../api-context.js';

@Entity
@Restrict(Anyone)
export class Organisation {
  id!: ID;
  name!: string;

  /** The directory of organisations, which anybody may read. */
  @Query static organisations(api: ApiContext): Promise<Organisation[]> {
    return api.db.rows`select * from organisations order by name`;
  }
}
