import { Anyone, type ID, Restrict } from 'graphql-model-builder';
import { Crud, type Many, Table } from 'graphql-model-builder/database';
import { OfOrganisation } from './members.js';
import type { Ticket } from './ticket.js';

@Table({ unique: [['organisationId', 'name']] })
@Restrict(Anyone, { on: 'write' }) // Only the admin folder has fields that write it.
@Crud<{ organisation: ID }>({ operations: ['read'] })
export class Label extends OfOrganisation {
  name!: string;
  tickets!: Many<Ticket>;
}
