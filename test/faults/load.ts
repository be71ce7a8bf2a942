import { randomFrom } from '../leaks/random.js';
import { pause } from '../support/api.js';
import { gather, post, socketClient, until } from '../support/servers.js';

const SEED = Number(process.env.FAULTS_SEED ?? 1);
const CLIENTS_OF_A_PROCESS = 3;
const MOST_STEPS_OF_A_CLIENT = 10_000;

/** Ben belongs to both, so only the organisation that he names keeps their rows apart. */
export const SEEDED_TENANTS = [
  { id: 'acme', admin: 'ada', reader: 'ben' },
  { id: 'globex', admin: 'cy', reader: 'ben' },
];

const as = (user) => ({ authorization: `Bearer ${user}-token` });

/**
 * Clients of the tracker, and a record of all that they sent and got.
 *
 * A batch is the tickets of one create, each with a comment and the title `tenant batch position`. At most one more
 * write renames or deletes them all. So the record says which states of a batch are right.
 */
export class Load {
  batches = [];
  /** Each ticket that a read gave, as `{ tenant, id, title }`, with the tenant that asked. */
  rows = [];
  /** The outcome of each request, as `{ place, kind, isAnswered }`. */
  requests = [];
  /** Requests for another tenant's rows, as `{ isGranted }`. */
  trespasses = [];
  watchers = [];
  #isOver = false;
  #loops = [];

  constructor(
    readonly trackers,
    readonly tenants,
  ) {}

  start() {
    for (const place of this.trackers.keys()) {
      for (const tenant of this.tenants) this.#loops.push(this.#watch(place, tenant));
      for (let client = 0; client < CLIENTS_OF_A_PROCESS; client++)
        this.#loops.push(this.#work(place, randomFrom(SEED * 100 + place * 10 + client)));
    }
  }

  async stop() {
    this.#isOver = true;
    for (const { stream } of this.watchers) stream?.stop();
    await Promise.all(this.#loops);
  }

  /** Waits until each process has read and written anew, and each subscriber has heard of a new write from each. */
  async served() {
    const [batches, requests] = [this.batches.length, this.requests.length];
    const hasAnswered = (place, kind) =>
      this.requests.slice(requests).some((each) => each.place === place && each.kind === kind && each.isAnswered);
    const hasHeard = (place, watcher) =>
      watcher.events().some(({ title }) => {
        const batch = this.batchOf(title);
        return batch?.number >= batches && batch.place === place;
      });
    for (const place of this.trackers.keys()) {
      for (const kind of ['read', 'create', 'rename', 'delete']) await until(() => hasAnswered(place, kind));
      for (const watcher of this.watchers) await until(() => hasHeard(place, watcher));
    }
  }

  batchOf(title) {
    return this.batches[title.split(' ')[1]];
  }

  /** @param more Further members of each input. */
  async create(place, tenant, size, more = {}) {
    const batch = { number: this.batches.length, place, tenant, size, ids: undefined, next: undefined };
    this.batches.push(batch);
    const inputs = Array.from({ length: size }, (_, position) => {
      const title = `${tenant.id} ${batch.number} ${position}`;
      return { title, comments: { create: [{ body: title }] }, ...more };
    });
    const [type, field, argument] =
      size === 1
        ? ['CreateTicketInput!', 'createTicket', 'input']
        : ['[CreateTicketInput!]!', 'createTickets', 'inputs'];
    const source = `mutation ($given: ${type}) { result: ${field}(organisation: "${tenant.id}", ${argument}: $given) { id } }`;
    const result = await this.#ask(place, 'create', tenant.admin, source, { given: size === 1 ? inputs[0] : inputs });
    batch.ids = result && [result].flat().map(({ id }) => id);
    return batch;
  }

  async #work(place, random) {
    for (let step = 0; step < MOST_STEPS_OF_A_CLIENT && !this.#isOver; step++) {
      await pause(10 + random.below(30));
      const [tenant, roll, size] = [random.pick(this.tenants), random.below(100), 2 + random.below(7)];
      if (!this.trackers[place].ready) continue;
      const untouched = this.batches.filter(({ ids, next }) => ids?.length < 10 && !next);
      const own = untouched.findLast((batch) => batch.tenant === tenant);
      const foreign = untouched.findLast((batch) => batch.tenant !== tenant);
      if (roll < 25 || !own || !foreign) await this.create(place, tenant, 1);
      else if (roll < 45) await this.create(place, tenant, size);
      else if (roll < 65) await this.#change(place, own, roll < 55 ? 'rename' : 'delete');
      else if (roll < 90) await this.#read(place, tenant, [...own.ids, ...foreign.ids]);
      else await this.#trespass(place, tenant, foreign);
    }
  }

  async #change(place, batch, kind) {
    const { tenant, ids, number } = batch;
    batch.next = { kind, isAcknowledged: false };
    const updates = ids.map(
      (id, position) => `{ id: ${id}, input: { title: "${tenant.id} ${number} ${position} new" } }`,
    );
    const field =
      kind === 'rename'
        ? `updateTickets(organisation: "${tenant.id}", updates: [${updates}])`
        : `deleteTickets(organisation: "${tenant.id}", ids: [${ids}])`;
    batch.next.isAcknowledged = Boolean(
      await this.#ask(place, kind, tenant.admin, `mutation { result: ${field} { id } }`),
    );
  }

  async #read(place, tenant, ids) {
    const page = `query ($of: ID!) { result: tickets(organisation: $of, last: 10) { nodes { id title } } }`;
    const byId = `query ($of: ID!, $ids: [ID!]!) { result: ticketsById(organisation: $of, ids: $ids) { id title } }`;
    for (const source of [page, byId]) {
      const result = await this.#ask(place, 'read', tenant.reader, source, { of: tenant.id, ids });
      for (const row of result?.nodes ?? result ?? []) if (row) this.rows.push({ tenant, ...row });
    }
  }

  /** Names another tenant's ticket, under the caller's own organisation and under the other. */
  async #trespass(place, tenant, foreign) {
    for (const { id } of [tenant, foreign.tenant]) {
      const source = `mutation { result: updateTicket(organisation: "${id}", id: ${foreign.ids[0]}, input: { title: "taken" }) { id } }`;
      const { data, errors } = await this.#send(place, tenant.admin, source);
      if (data || ['NOT_FOUND', 'FORBIDDEN'].includes(errors[0].extensions?.code))
        this.trespasses.push({ isGranted: Boolean(data) });
    }
  }

  async #ask(place, kind, user, source, variables?) {
    const { data, errors } = await this.#send(place, user, source, variables);
    this.requests.push({ place, kind, isAnswered: !errors });
    return errors ? undefined : data.result;
  }

  async #send(place, user, source, variables?) {
    // The port of a killed process may be another's by now.
    const url = this.trackers[place].ready;
    if (!url) return { errors: [new Error('The process is down.')] };
    return post(url, source, variables, as(user)).catch((error) => ({ errors: [error] }));
  }

  /** A subscriber that subscribes again when its stream ends, as a client does. */
  async #watch(place, tenant) {
    const streams = [];
    const events = () =>
      streams.flatMap(({ seen }) =>
        seen.flatMap(({ data }) => (data ? [{ kind: data.ticketChanged.kind, ...data.ticketChanged.node }] : [])),
      );
    const watcher = { place, tenant, streams, events, stream: undefined };
    this.watchers.push(watcher);
    for (; !this.#isOver; await pause(100)) {
      const url = this.trackers[place].ready;
      if (!url) continue;
      const client = socketClient(url, as(tenant.reader));
      watcher.stream = gather(
        client,
        `subscription { ticketChanged(organisation: "${tenant.id}") { kind node { id title } } }`,
      );
      streams.push(watcher.stream);
      await watcher.stream.ended;
      await Promise.resolve(client.dispose()).catch(() => {});
    }
  }
}
