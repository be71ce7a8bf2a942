const size = Number(process.env.ROWS ?? 1000);

/** Every second ticket is another tenant's, and every tenth of the rest has a project that is. */
export const tickets = Array.from({ length: size }, (_, n) => ({
  id: String(n),
  title: `Ticket ${n}`,
  isOpen: n % 3 === 0,
  tenant: n % 2 === 0 ? 'acme' : 'globex',
  project: { id: `p${n}`, name: `Project ${n}`, tenant: n % 20 === 18 ? 'globex' : 'acme' },
}));

export const newContext = () => ({ user: { tenant: 'acme' } });

const FIELDS = '{ id title isOpen project { id name } }';
export const QUERIES = { list: `{ tickets ${FIELDS} }`, single: `{ ticket(id: "2") ${FIELDS} }` };
