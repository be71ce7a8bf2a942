import type { GraphQLSchema } from 'graphql';
import { actAs, type Database } from 'graphql-model-builder/database';
import { Organisation } from './model/books/organisation.js';
import { Balance, Reminder } from './model/books/payment.js';
import { Seat } from './model/books/rules.js';
import { Caller } from './model/caller.js';

/** Keeps a reminder for each overdue invoice. It works as an accountant of one organisation at a time, and is safe to repeat. */
export async function remind(
  schema: GraphQLSchema,
  database: Database,
  today = new Date().toISOString().slice(0, 10),
): Promise<void> {
  for (const { id } of await database.unrestricted(Organisation).find()) {
    await actAs(
      schema,
      { context: new Caller(), provide: [new Seat(id, 'nightly', 'ACCOUNTANT')] },
      async ({ repository }) => {
        const overdue = await repository(Balance).find({ where: { dueOn: { lt: today }, owed: { gt: '0' } } });
        const reminders = overdue.map(({ id: invoiceId, owed }) => ({ invoiceId, owed, remindedOn: today }));
        await repository(Reminder).upsertMany(reminders, { by: ['invoiceId'] });
      },
    );
  }
}
