import type { ID } from 'graphql-model-builder';
import { Crud } from 'graphql-model-builder/database';
import { Label } from '../members/label.js';
import { Ticket } from '../members/ticket.js';
import { Membership, WithRole } from '../membership.js';

@Crud<{ organisation: ID }>({ of: Membership })
@Crud<{ organisation: ID }>({ of: Label, operations: ['create', 'update', 'delete'] })
@Crud<{ organisation: ID }>({ of: Ticket, operations: ['delete'] })
export class Admins extends WithRole {
  protected readonly least = 'admin';
}
