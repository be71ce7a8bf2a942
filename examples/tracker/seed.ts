import type { Database } from 'graphql-model-builder/database';
import { Comment } from './model/members/comment.js';
import { Label } from './model/members/label.js';
import { Ticket } from './model/members/ticket.js';
import { Membership } from './model/membership.js';
import { Organisation } from './model/public/organisation.js';
import { User } from './model/user.js';

/** Fills an empty database. There is no caller here, so the rows say themselves what the hooks would. */
export async function seed(database: Database): Promise<void> {
  const into = <T>(type: new () => T) => database.unrestricted(type, { hooks: false });
  // Processes that start together would all find it empty. The lock lasts as long as the caller's transaction.
  await database.sql`select pg_advisory_xact_lock(hashtext('tracker seed'))`;
  if ((await into(Organisation).count()) > 0) return;
  for (const name of ['Acme', 'Globex']) await into(Organisation).create({ id: name.toLowerCase(), name });
  for (const name of ['Ada', 'Ben', 'Cy'])
    await into(User).create({ id: name.toLowerCase(), name, token: `${name.toLowerCase()}-token` });
  for (const [organisationId, userId, role] of [
    ['acme', 'ada', 'admin'],
    ['acme', 'ben', 'reporter'],
    ['globex', 'ben', 'maintainer'],
    ['globex', 'cy', 'admin'],
  ] as const)
    await into(Membership).create({ organisationId, userId, role });
  for (const [organisationId, ownerId, title, isPrivate] of [
    ['acme', 'ben', 'The export button does nothing', false],
    ['acme', 'ada', 'Rotate the signing keys', true],
    ['acme', 'ben', 'My payslip is wrong', true],
    ['globex', 'cy', 'Dark mode', false],
    ['globex', 'cy', 'Plan the takeover of Acme', true],
  ] as const)
    await into(Ticket).create({ organisationId, ownerId, title, isPrivate });
  for (const [ticketId, authorId, body] of [
    [1, 'ada', 'Which browser?'],
    [1, 'ben', 'All of them.'],
    [2, 'ada', 'The old keys are in the safe.'],
  ] as const)
    await into(Comment).create({ ticketId, authorId, body });
  await into(Label).create({ organisationId: 'acme', name: 'bug', tickets: { connect: [1] } });
  await into(Label).create({ organisationId: 'globex', name: 'idea' });
}
