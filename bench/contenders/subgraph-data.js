/** All are of one tenant. Every tenth is the private ticket of somebody else. */
const tickets = new Map(
  Array.from({ length: 1000 }, (_, n) => [
    String(n),
    { id: String(n), tenant: 'acme', title: `Ticket ${n}`, owner: n % 2 === 0 ? 'ada' : 'ben', isPrivate: n % 5 === 0 },
  ]),
);

export const loads = { calls: 0 };

export function loadTickets(ids) {
  loads.calls++;
  return ids.map((id) => tickets.get(id));
}

export const representations = [...tickets.values()].map(({ id, tenant }) => ({ __typename: 'Ticket', id, tenant }));
