import {
  Anyone,
  type Decimal,
  type ID,
  type Int,
  type LocalDate,
  Mutation,
  type Ref,
  Restrict,
  where,
} from 'graphql-model-builder';
import { After, Column, Crud, type Many, Relation, type Repository, Table } from 'graphql-model-builder/database';
import { Audited } from './audit.js';
import type { Customer, Product } from './catalogue.js';
import type { Payment } from './payment.js';
import { Accountants, Owned } from './rules.js';

export class Drafts {
  create = () => where<Invoice>({ number: { isNull: true } });
}

export class OfDrafts {
  create = () => where<Line>({ invoice: { number: { isNull: true } } });
}

@Table({ unique: [['organisationId', 'number']] })
@Restrict(Anyone, { on: 'create' })
@Restrict(Drafts, { on: 'update', after: Anyone })
@Restrict(Drafts, { on: 'delete' })
@Crud({ operations: ['read', 'create', 'update', 'delete', 'aggregate', 'watch'] })
export class Invoice extends Audited {
  @Column({ was: 'title' }) subject!: string;
  dueOn!: LocalDate;
  /** Null until it is sent. From then on nothing of it can change. */
  readonly number?: Int;
  readonly sentAt?: Date;
  @Column({ type: 'numeric(14,2)' }) readonly total: Decimal = '0';
  customer!: Ref<Customer>;
  @Relation({ write: ['create', 'update', 'delete'] }) lines!: Many<Line>;
  @Relation({ aggregate: true }) payments!: Many<Payment>;

  /** A send that fails gives its number back, since the counter is written in the same transaction. */
  @Mutation static async sendInvoice(
    id: ID,
    invoices: Repository<Invoice>,
    counters: Repository<Counter>,
  ): Promise<Invoice> {
    const counter = await counters.upsert({ series: 'invoices' }, { by: ['series'] });
    const { last } = await counters.update(counter.id, (row) => ({ last: row.last + 1 }));
    return invoices.update(id, { number: last, sentAt: new Date() });
  }
}

@Table({ check: { positive_quantity: 'quantity > 0', unsigned_price: 'unit_price >= 0' } })
@Restrict(OfDrafts, { on: 'write' })
export class Line extends Owned {
  @Column({ fill: "coalesce((select name from product where id = product_id), 'Services')" }) description!: string;
  quantity!: Int;
  @Column({ type: 'numeric(12,2)' }) unitPrice!: Decimal;
  @Column({ computed: 'quantity * unit_price' }) amount!: Decimal;
  product?: Ref<Product>;
  readonly invoiceId!: ID;
  @Relation({ onDelete: 'cascade' }) readonly invoice!: Ref<Invoice>;

  @After('create', 'update', 'delete')
  static async addUp(changed: Line[], invoices: Repository<Invoice>, lines: Repository<Line>) {
    await invoices.updateMany({ id: { in: changed.map(({ invoiceId }) => invoiceId) } }, async ({ id }) => {
      const { sum } = await lines.aggregate({ where: { invoiceId: id }, sum: ['amount'] });
      return { total: sum.amount ?? '0' };
    });
  }
}

/** No field shows it. Only accountants may raise it, and so only they can send an invoice. */
@Table({ unique: [['organisationId', 'series']] })
@Restrict(Accountants, { on: 'write' })
export class Counter extends Owned {
  series!: string;
  last: Int = 0;
}
