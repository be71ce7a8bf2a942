// The shop's orders and items in memory: what each mutation must answer, and leave behind. It imports nothing of the product.

class Shop {
  /** Whether the read rules would refuse the order. Any failure is then answered as that refusal. */
  isUnreadable = false;

  constructor(
    readonly orders,
    readonly items,
    readonly clerk,
  ) {}

  visible(rows, id) {
    const row = rows.get(id);
    if (row?.shop !== this.clerk.shop) throw 'NOT_FOUND';
    return row;
  }

  allow(verdict) {
    if (!verdict) throw 'FORBIDDEN';
  }

  hasCodeOfAnother = ({ id, code }) =>
    code !== null && [...this.orders.values()].some((other) => other.id !== id && other.code === code);

  createOrder({ items, ...input }) {
    const row = { total: 0, code: null, version: 1, ...input };
    this.allow(row.clerk === this.clerk.name);
    this.isUnreadable = row.shop !== this.clerk.shop;
    this.lockNested(row.id, items, true);
    if (this.orders.has(row.id) || this.hasCodeOfAnother(row)) throw 'CONFLICT';
    this.orders.set(row.id, row);
    this.nested(row.id, items);
  }

  updateOrder(id, { items, version, ...input }) {
    const row = this.visible(this.orders, id);
    this.allow(row.clerk === this.clerk.name);
    Object.assign(row, input);
    this.allow(row.total <= 100);
    this.isUnreadable = row.shop !== this.clerk.shop;
    this.lockNested(id, items, false);
    if (version !== row.version++ || this.hasCodeOfAnother(row)) throw 'CONFLICT';
    this.nested(id, items);
    if (row.total === 13) throw 'UNLUCKY';
  }

  deleteOrders(ids) {
    this.allow(ids.map((id) => this.visible(this.orders, id)).every(({ clerk }) => clerk === this.clerk.name));
    if ([...this.items.values()].some(({ orderId }) => ids.includes(orderId))) throw 'CONFLICT';
    for (const id of ids) this.orders.delete(id);
  }

  createItem(input, parent?) {
    const row = { isSealed: false, orderId: parent ?? null, shop: this.clerk.shop, ...input };
    if (input.orderId) this.visible(this.orders, input.orderId);
    this.allow(!row.isSealed);
    if (this.items.has(row.id)) throw 'CONFLICT';
    this.items.set(row.id, row);
  }

  changeable(id, parent) {
    const row = this.visible(this.items, id);
    if (parent && row.orderId !== parent) throw 'NOT_FOUND';
    this.allow(!row.isSealed);
    return row;
  }

  updateItem(id, input, parent?) {
    const row = this.changeable(id, parent);
    if (parent && input.orderId && input.orderId !== parent) throw 'BAD_USER_INPUT';
    if (input.orderId) this.visible(this.orders, input.orderId);
    this.allow(!Object.assign(row, input).isSealed);
  }

  lockNested(parent, { update = [], delete: gone = [], connect = [], disconnect = [] } = {}, isNew) {
    const own = [...gone, ...disconnect, ...update.map(({ id }) => id)];
    if (isNew && own.length > 0) throw 'NOT_FOUND';
    for (const id of own) this.changeable(id, parent);
    for (const id of connect) this.changeable(id);
  }

  nested(parent, { create = [], update = [], delete: gone = [], connect = [], disconnect = [] } = {}) {
    for (const id of gone) this.items.delete(this.changeable(id, parent).id);
    for (const id of disconnect) this.changeable(id, parent).orderId = null;
    for (const { id, input } of update) this.updateItem(id, input, parent);
    for (const id of connect) this.changeable(id).orderId = parent;
    for (const input of create) this.createItem(input, parent);
  }
}

/** `[answer, state]`. A mutation that fails leaves the state as it was. */
export function expectedOf(state, clerk, { field, args }) {
  const { orders, items } = structuredClone(state);
  const shop = new Shop(orders, items, clerk);
  try {
    shop[field](...Object.values(args));
    shop.allow(!shop.isUnreadable);
    return ['done', { orders, items }];
  } catch (code) {
    if (typeof code !== 'string') throw code;
    return [shop.isUnreadable ? 'FORBIDDEN' : code, state];
  }
}

export function generateMutation({ chance, pick, below }, state, clerk, first = 1) {
  const id = () => first + below(8);
  const some = (entries) => Object.fromEntries(Object.entries(entries).filter(() => chance(30)));
  const item = () => ({ id: id(), ...(chance(15) && { isSealed: true }) });
  const items = (parent) => {
    const child = () => (chance(75) && [...state.items.values()].find(({ orderId }) => orderId === parent)?.id) || id();
    return pick([
      { create: [item()] },
      { connect: [id()] },
      { disconnect: [child()] },
      { delete: [child()], create: [item()] },
      { update: [{ id: child(), input: some({ isSealed: true, orderId: id() }) }] },
    ]);
  };
  const values = (parent) =>
    some({ total: pick([1, 13, 50, 101]), code: pick([`a${first}`, `b${first}`, null]), items: items(parent) });
  const [shop, name] = [chance(85) ? clerk.shop : 'west', chance(85) ? clerk.name : 'cy'];
  const own = [...state.orders.values()].filter((row) => row.clerk === clerk.name);
  const key = own.length > 0 && chance(70) ? pick(own).id : id();
  const update = () => ({
    field: 'updateOrder',
    args: {
      id: key,
      input: {
        version: chance(90) ? (state.orders.get(key)?.version ?? 1) : 99,
        ...values(key),
        ...some({ shop, clerk: name }),
      },
    },
  });
  return pick([
    () => ({ field: 'createOrder', args: { input: { id: id(), shop, clerk: name, ...values(0) } } }),
    update,
    update,
    () => ({ field: 'deleteOrders', args: { ids: [...new Set([key, ...(chance(30) ? [id()] : [])])] } }),
    () => ({ field: 'createItem', args: { input: { ...item(), ...some({ orderId: key }) } } }),
    () => ({ field: 'updateItem', args: { id: id(), input: some({ isSealed: true, orderId: pick([key, null]) }) } }),
  ])();
}
