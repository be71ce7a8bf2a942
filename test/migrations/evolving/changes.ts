// Random changes to a model. Each keeps `digits`, what a column's three rows must hold afterwards, without asking the product.
import { digitOf, isStoredAsText, quoted, TYPES } from './model.js';

export const ROWS = [1, 2, 3];
const STEMS = ['plain_', 'Mixed Case ', "it's ", 'a"b', 'größe', 'select $1 '];

/** Changes a model in place. What a change has `touched` gets no second change of that sort before the next migration. */
export class Evolution {
  model = { tables: [], links: [], joins: [], views: [] };
  isLossy = false;
  touched = new Set();
  count = 0;

  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick = (list) => list[this.below(list.length)];
  oneIn = (count) => this.below(count) === 0;
  name = () => `${this.pick(STEMS)}${++this.count}`;

  /** Whether all of these were still free, and are now taken. */
  take(...keys) {
    if (keys.some((key) => this.touched.has(key))) return false;
    for (const key of keys) this.touched.add(key);
    return true;
  }

  /** The names of the changes that it made. */
  step(size) {
    this.touched.clear();
    this.isLossy = false;
    const made = [];
    while (this.model.tables.length < 4) CHANGES.addTable(this);
    while (made.length < size) {
      const [name, table] = [this.pick(Object.keys(CHANGES)), this.pick(this.model.tables)];
      const column = this.pick(table.columns);
      if (CHANGES[name](this, table, column) !== false) made.push(name);
    }
    return made;
  }
}

const without = (list, isGone) => list.filter((each) => !isGone(each));
const isPlain = (column) => column && !column.source;
const isReferred = ({ links, joins }, table) =>
  links.some(({ to }) => to === table) || joins.some(({ from, to }) => from === table || to === table);
const keyed = ({ tables }) => tables.filter(({ second }) => !second);

function dropViews(model, isGone) {
  model.views = without(model.views, (view) => isGone(view.base ?? view));
}

function dropSearch(table, column) {
  if (table.search?.includes(column)) table.search = undefined;
}

/** A value for each row that no other row of the column has. */
const lateDigit = (table) => `${digitOf(table.id)} + 6`;

export const CHANGES = {
  addTable(it) {
    if (it.model.tables.length > 5) return false;
    const id = { member: 'id', name: 'id', type: it.pick(['smallint', 'integer']), digits: ROWS, isNew: true };
    const table = {
      label: `Table${++it.count}`,
      name: it.name(),
      id,
      columns: [],
      indexes: [],
      checks: [],
      isNew: true,
    };
    it.model.tables.push(table);
    for (const _ of ROWS) CHANGES.addColumn(it, table);
  },
  dropTable(it, table) {
    const { model } = it;
    // What is written by hand stands on the first.
    if (table === model.tables[0] || model.tables.length < 4 || !it.oneIn(2)) return false;
    model.tables = without(model.tables, (each) => each === table);
    for (const kind of ['links', 'joins'])
      model[kind] = without(model[kind], ({ from, to }) => [from, to].includes(table));
    dropViews(model, (view) => view.table === table);
    it.isLossy = true;
  },
  renameTable(it, table) {
    if (table.isNew || !it.take(table)) return false;
    const isMoved = it.oneIn(3);
    table.was = isMoved ? `${table.schema ?? 'public'}.${table.name}` : table.name;
    if (isMoved) table.schema = table.schema ? undefined : 'Other place';
    if (!isMoved || it.oneIn(2)) table.name = it.name();
  },
  addColumn(it, table) {
    const column = { member: `c${++it.count}`, name: it.name(), type: it.pick(Object.keys(TYPES)), isNew: true };
    const way = it.pick(['optional', 'default', 'fill']);
    if (way === 'fill') column.filling = () => TYPES[column.type].write(lateDigit(table));
    if (way === 'default') column.fallback = '0';
    column.isOptional = way === 'optional' || it.oneIn(3);
    column.digits = ROWS.map((row) => ({ optional: null, default: 0, fill: row + 6 })[way]);
    // The test writes these itself, after the migration.
    if (table.isNew || way === 'optional') column.written = column.isOptional ? [1, null, 3] : ROWS;
    it.take(column);
    table.columns.push(column);
  },
  dropColumn(it, table, column) {
    if (!column || column === table.second || table.columns.some(({ source }) => source === column)) return false;
    table.columns = without(table.columns, (each) => each === column);
    table.indexes = without(table.indexes, ({ columns, where }) => [...columns, where?.column].includes(column));
    table.checks = without(table.checks, (check) => check.column === column);
    dropSearch(table, column);
    dropViews(it.model, (view) => view.column === column);
    it.isLossy ||= !column.source || it.touched.has(column);
  },
  renameColumn(it, table) {
    const column = it.pick([table.id, ...table.columns]);
    if (column.isNew || !it.take(`${table.label}.${column.member} name`)) return false;
    [column.was, column.name] = [column.name, it.name()];
  },
  widen(it, _, column) {
    if (!column || !TYPES[column.type].wider || !it.take(column)) return false;
    column.type = it.pick(TYPES[column.type].wider);
  },
  retype(it, table, column) {
    const [before, type] = [column?.type, it.pick(Object.keys(TYPES))];
    if (!isPlain(column) || column === table.second || type === before) return false;
    if ((isStoredAsText(before) && isStoredAsText(type) && [before, type].includes('enum')) || !it.take(column))
      return false;
    column.type = type;
    column.filling = () => TYPES[type].write(TYPES[before].read(quoted(column.name)));
    table.indexes = without(table.indexes, ({ columns, ignoreCase }) => ignoreCase && columns.includes(column));
    dropSearch(table, column);
  },
  toggleRequired(it, table, column) {
    if (!isPlain(column) || column === table.second || !it.take(column)) return false;
    column.isOptional = !column.isOptional;
    if (column.isOptional) return;
    column.filling = () => TYPES[column.type].write(lateDigit(table));
    column.digits = column.digits.map((digit, place) => digit ?? ROWS[place] + 6);
  },
  changeDefault(it, _, column) {
    if (!isPlain(column) || column.isNew) return false;
    column.fallback = it.pick([undefined, '0', '5'].filter((each) => each !== column.fallback));
  },
  changeEnum(it) {
    const column = it.pick(it.model.tables.flatMap(({ columns }) => columns).filter(({ type }) => type === 'enum'));
    if (!column) return false;
    column.labels = ['more', 'most', 'other'].filter(() => it.oneIn(2));
  },
  addComputed(it, table, source) {
    if (!isPlain(source)) return false;
    table.columns.push({
      member: `c${++it.count}`,
      name: it.name(),
      type: 'integer',
      isOptional: true,
      isNew: true,
      source,
      factor: 1,
    });
  },
  changeComputed(it, table) {
    const column = it.pick(table.columns.filter(({ source, isNew }) => source && !isNew));
    if (!column) return false;
    if (it.oneIn(2) && column.factor === 1 && it.take(column, column.source))
      Object.assign(column, { digits: column.source.digits, source: undefined });
    else if (it.take(column)) column.factor = 3 - column.factor;
    else return false;
  },
  addIndex(it, table, column) {
    if (!column) return false;
    const columns = [...new Set([column, it.pick(table.columns)])];
    const areDistinct = (digits) => !digits || new Set(digits).size === ROWS.length;
    const isUnique = it.oneIn(2) && isPlain(column) && areDistinct(column.digits) && areDistinct(column.written);
    const index = { columns, isUnique };
    const way = it.pick(['plain', 'plain', 'descending', 'ignoreCase', 'where', 'deferrable']);
    if (way === 'descending') index.isDescending = true;
    if (way === 'ignoreCase' && TYPES[column.type].isText)
      Object.assign(index, { columns: [column], ignoreCase: true });
    if (way === 'where') index.where = { column: it.pick(table.columns), asSql: it.oneIn(2) };
    if (way === 'deferrable') index.isDeferrable = isUnique && !table.isSoft;
    table.indexes.push(index);
  },
  addAnotherIndex: (...all) => CHANGES.addIndex(...all),
  dropIndex: (it, { indexes }) => indexes.splice(it.below(indexes.length), 1).length > 0,
  setCheck(it, table, column) {
    if (!column) return false;
    const name = it.pick(['small', 'Not "large"']);
    table.checks = [
      ...without(table.checks, (check) => check.name === name),
      { name, column, limit: 50 + it.below(9) },
    ];
  },
  dropCheck: (_, { checks }) => checks.pop() !== undefined,
  toggleSoftDelete(_, table) {
    if (table.indexes.some(({ isDeferrable }) => isDeferrable)) return false;
    Object.assign(table, { isSoft: !table.isSoft, hasDeletedAt: true });
  },
  changeSearch(it, table) {
    const members = table.columns.filter(({ type }) => TYPES[type].isText && !it.oneIn(4));
    if (members.length === 0 && !table.search) return false;
    table.search = members.length > 0 ? members : undefined;
  },
  addRelation(it, from) {
    const to = it.pick(keyed(it.model));
    it.model.links.push({ member: `link${++it.count}`, from, to, isOptional: true, isNew: true });
  },
  changeRelation(it) {
    const link = it.pick(it.model.links);
    if (!link) return false;
    link.isOptional = link.isNew || it.oneIn(2);
    link.onDelete = it.pick(['restrict', 'cascade', ...(link.isOptional ? ['set null'] : [])]);
    link.index = it.oneIn(3) ? false : undefined;
  },
  addManyToMany(it) {
    const [from, to] = [it.pick(keyed(it.model)), it.pick(keyed(it.model))];
    if (from === to || it.model.joins.some((join) => [join.from, join.to].every((end) => end === from || end === to)))
      return false;
    if (!it.take([from.label, to.label].sort().join())) return false;
    it.model.joins.push({ member: `many${++it.count}`, from, to, isNew: true });
  },
  dropRelation(it) {
    const list = it.pick([it.model.links, it.model.joins]);
    if (list.length === 0 || !it.oneIn(2)) return false;
    const [{ from, to }] = list.splice(it.below(list.length), 1);
    it.take([from.label, to.label].sort().join());
    it.isLossy = true;
  },
  changeKeyType(it, table) {
    const { id } = table;
    if (id.isNew || !it.take(id)) return false;
    if (id.type !== 'text' && (id.type !== 'bigint' || table === it.model.tables[0])) {
      id.type = id.type === 'smallint' ? 'integer' : 'bigint';
      return;
    }
    const type = id.type === 'text' ? 'integer' : 'text';
    Object.assign(id, { type, filling: () => `${quoted(id.name)}::${type}` });
    // The columns that refer to it have no fill.
    it.isLossy ||= isReferred(it.model, table);
  },
  toggleGenerated(_, { id }) {
    id.isGenerated = id.isGenerated === false;
  },
  changeKey(it, table, column) {
    if (table.second) table.second = undefined;
    else if (table === it.model.tables[0] || isReferred(it.model, table)) return false;
    else if (!isPlain(column) || column.isOptional || TYPES[column.type].isOpaque) return false;
    else table.second = column;
  },
  addView(it, table, column) {
    const base = it.oneIn(3) ? it.pick(it.model.views.filter((view) => !view.base)) : undefined;
    const own = base ? { base } : { table, column: it.oneIn(2) ? column : undefined };
    it.model.views.push({ label: `View${++it.count}`, name: it.name(), ...own });
  },
  dropView(it) {
    const view = it.pick(it.model.views);
    if (!view || !it.oneIn(2)) return false;
    it.model.views = without(it.model.views, (each) => each === view || each.base === view);
  },
};
