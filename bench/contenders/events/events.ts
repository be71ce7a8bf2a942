import {
  AllowAll,
  type DataFetchingEnvironment,
  Entity,
  type Int,
  Query,
  Restrict,
  Subscription,
} from 'graphql-model-builder';
import { Subject } from 'rxjs';

export class Open extends AllowAll {}

export const events = new Subject<Event>();

@Entity
@Restrict({
  create: ({ context }: DataFetchingEnvironment<{ tenant: Int }>) => ({
    allow: (event: Event) => event.tenant === context.tenant,
  }),
})
export class Event {
  tenant!: Int;
  sequence!: Int;

  @Query static subscribers(): Int {
    return events.observers.length;
  }

  @Subscription static events() {
    return events;
  }
}
