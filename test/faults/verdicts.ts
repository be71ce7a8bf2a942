import * as assert from 'uvu/assert';

/** The owners of the tickets that the example starts with. */
const SEEDED = { 1: 'acme', 2: 'acme', 3: 'acme', 4: 'globex', 5: 'globex' };

/** What became of each batch, read with SQL of its own: `absent`, `created`, `renamed`, or else `in part`. */
export async function statesOf(load, database) {
  const stored = await database.sql`
    select t.id::text, t.title, t.organisation_id as tenant, string_agg(c.body, ',') as comments
    from ticket t left join comment c on c.ticket_id = t.id group by t.id order by t.id`;
  const found = new Map(load.batches.map((batch) => [batch, []]));
  for (const row of stored.filter(({ id }) => !SEEDED[id])) {
    assert.ok(load.batchOf(row.title), `nobody may have written the ticket "${row.title}"`);
    found.get(load.batchOf(row.title)).push(row);
  }
  const stateOf = ({ tenant, number, size, ids }, rows) => {
    const areAll = (suffix) =>
      rows.length === size &&
      rows.every((row, position) => {
        const title = `${tenant.id} ${number} ${position}`;
        const hasId = !ids || ids[position] === row.id;
        return hasId && row.tenant === tenant.id && row.title === title + suffix && row.comments === title;
      });
    if (rows.length === 0) return 'absent';
    if (areAll('')) return 'created';
    return areAll(' new') ? 'renamed' : 'in part';
  };
  return new Map([...found].map(([batch, rows]) => [batch, stateOf(batch, rows)]));
}

/** A write that was not acknowledged may have been committed, or not. */
function rightStatesOf({ ids, next }) {
  if (!ids) return ['absent', 'created'];
  if (!next) return ['created'];
  const wanted = next.kind === 'rename' ? 'renamed' : 'absent';
  return next.isAcknowledged ? [wanted] : ['created', wanted];
}

export function assertWritesHold(load, states) {
  const wrong = [...states].filter(([batch, state]) => !rightStatesOf(batch).includes(state));
  assert.equal(wrong, []);
  const acknowledged = load.batches.filter(({ ids }) => ids);
  assert.ok(acknowledged.some(({ size }) => size === 1) && acknowledged.some(({ size }) => size > 1));
  for (const kind of ['rename', 'delete'])
    assert.ok(
      acknowledged.some(({ next }) => next?.kind === kind && next.isAcknowledged),
      `a ${kind} was acknowledged`,
    );
}

export function assertTenantsApart(load) {
  const isForeign = (tenant, { id, title }) => (SEEDED[id] ?? title.split(' ')[0]) !== tenant.id;
  for (const tenant of load.tenants) {
    const rows = load.rows.filter((row) => row.tenant === tenant);
    const events = load.watchers.filter((each) => each.tenant === tenant).flatMap(({ events }) => events());
    assert.equal(
      [...rows, ...events].filter((row) => isForeign(tenant, row)),
      [],
    );
    assert.ok(rows.length > 0 && events.length > 0, `${tenant.id} got rows and events`);
  }
  assert.equal([...new Set(load.trespasses.map(({ isGranted }) => isGranted))], [false]);
}

/** No subscriber hears of a change twice, or of one that was not committed. */
export function assertEventsTrue(load, states) {
  const isTrue = ({ kind, title }) => {
    const batch = load.batchOf(title);
    if (kind === 'CREATED') return batch.ids !== undefined || states.get(batch) === 'created';
    return batch.next !== undefined && states.get(batch) === (kind === 'UPDATED' ? 'renamed' : 'absent');
  };
  assert.ok(load.watchers.length > 0);
  for (const watcher of load.watchers) {
    const events = watcher.events();
    assert.ok(events.length > 0);
    assert.equal(
      events.filter((event) => !isTrue(event)),
      [],
    );
    assert.is(new Set(events.map(({ kind, id }) => `${kind} ${id}`)).size, events.length);
  }
}

export function summaryOf({ requests, batches, rows, watchers, trespasses }) {
  const failed = requests.filter(({ isAnswered }) => !isAnswered).length;
  const events = watchers.flatMap((watcher) => watcher.events()).length;
  return `${requests.length} requests, ${failed} failed; ${batches.length} batches, ${rows.length} rows read, ${events} events, ${trespasses.length} refusals`;
}
