import { type Decimal, type ID, type LocalDate, type Ref, Restrict, where } from 'graphql-model-builder';
import { After, Column, Crud, Relation, type Repository, Table, View } from 'graphql-model-builder/database';
import { refusal } from '../caller.js';
import { Audited } from './audit.js';
import type { Invoice } from './invoice.js';
import { Accountants, Owned } from './rules.js';

export class OfSentInvoices {
  create = () => where<Payment>({ invoice: { number: { isNull: false } } });
}

@Table({ check: { positive_amount: 'amount > 0' } })
@Restrict(Accountants, { on: 'create' })
@Restrict(OfSentInvoices, { on: 'create' })
@Crud({ operations: ['read', 'create', 'aggregate'] })
export class Payment extends Audited {
  @Column({ type: 'numeric(14,2)' }) amount!: Decimal;
  @Column({ default: 'now()' }) paidAt!: Date;
  invoiceId!: ID;
  invoice!: Ref<Invoice>;

  /** The lock has the payments of one invoice take turns, so each sees those before it. */
  @After('create') async stayWithinTotal(invoices: Repository<Invoice>, balances: Repository<Balance>) {
    await invoices.get(this.invoiceId, { lock: true });
    if (await balances.count({ id: this.invoiceId, owed: { lt: '0' } }))
      throw refusal('CONFLICT', 'This is more than is owed.');
  }
}

/** What is owed on each invoice that has been sent. */
@View({
  sql: `select id, organisation_id, due_on, total - (select coalesce(sum(amount), 0) from payment where invoice_id = invoice.id) as owed
    from invoice where number is not null`,
})
@Crud({ operations: ['read', 'aggregate'] })
export class Balance extends Owned {
  dueOn!: LocalDate;
  owed!: Decimal;
  @Relation({ by: 'id' }) invoice!: Ref<Invoice>;
}

@Table({ unique: [['invoiceId']] })
@Restrict(Accountants, { on: 'write' })
@Crud({ operations: ['read'] })
export class Reminder extends Owned {
  invoiceId!: ID;
  invoice!: Ref<Invoice>;
  owed!: Decimal;
  remindedOn!: LocalDate;
}
