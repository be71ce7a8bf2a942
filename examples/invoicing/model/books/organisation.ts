import { type DataFetchingEnvironment, type ID, Restrict, where } from 'graphql-model-builder';
import { After, Crud, type Many, type Repository, Table } from 'graphql-model-builder/database';
import { refusal } from '../caller.js';
import { Audited } from './audit.js';
import { Admins, type Role, Seat } from './rules.js';

export class WithVisibleMembers {
  create = async (env: DataFetchingEnvironment) =>
    where<Organisation>({ members: { some: await env.condition(Member) } });
}

export class AdminsOrSelf {
  create(env: DataFetchingEnvironment) {
    const { role, email } = env.get(Seat);
    return where<Member>(role === 'ADMIN' || { email });
  }
}

@Table
@Restrict(WithVisibleMembers)
@Restrict(Admins, { on: 'update' })
@Crud({ operations: ['read', 'update'] })
export class Organisation {
  id!: ID;
  name!: string;
  members!: Many<Member>;
}

@Table({ unique: [['organisationId', 'email']], index: [['email']] })
@Restrict(Admins, { on: 'update' })
@Restrict(AdminsOrSelf, { on: 'delete' })
@Crud({ operations: ['read', 'update', 'delete'] })
export class Member extends Audited {
  readonly email!: string;
  role!: Role;

  /** The lock has two admins who leave at once take turns, so the second sees that the first has gone. */
  @After('update', 'delete') async keepAnAdmin(organisations: Repository<Organisation>, members: Repository<Member>) {
    await organisations.get(this.organisationId, { lock: true });
    if ((await members.count({ role: 'ADMIN' })) === 0) throw refusal('CONFLICT', 'An organisation needs an admin.');
  }
}

@Table({ unique: [['organisationId', 'email']] })
@Restrict(Admins)
@Restrict(Admins, { on: 'write' })
@Crud({ operations: ['read', 'create', 'delete'] })
export class Invitation extends Audited {
  email!: string;
  role!: Role;
}
