// A world that one caller cannot tell from a given one. It imports nothing of the product.

import { isLive, truthOf, valueFor } from './generate.js';

/** The rows that the caller can reach: the live ones that the rules allow, and the deleted ones that those refer to. */
export function reachedRows(tables, rows, rules) {
  const allowed = new Map(
    tables.flatMap((table) =>
      rows[table.name].filter((row) => truthOf(table, rules[table.name], row) === true).map((row) => [row, table]),
    ),
  );
  const reached = new Set([...allowed.keys()].filter(isLive));
  for (const row of reached)
    for (const { kind, name } of allowed.get(row).relations)
      if (kind === 'ref' && allowed.has(row[name])) reached.add(row[name]);
  return reached;
}

export const isShown = (table, { name, isHidden, isRestricted }, rules, row) =>
  !isHidden && (!isRestricted || truthOf(table, rules[`${table.name}.${name}`], row) === true);

/**
 * It lacks the rows that are out of reach, and has other values in the cells that are hidden. Its rules read nothing but
 * keys. Some restricted columns have no rule there, and hold the null that the caller is to see.
 */
export function twinOf(tables, { rows, links, rules }, random) {
  const reached = reachedRows(tables, rows, rules);
  const twin = { rows: {}, links: links.filter((link) => link.every((row) => reached.has(row))), rules: {} };
  for (const table of tables) {
    const kept = rows[table.name].filter((row) => reached.has(row));
    const copies = kept.map((row) => ({ ...row }));
    for (const column of table.columns) {
      const isCleared = column.isRestricted && column.isNullable && random.chance(50);
      const shown = kept.filter((row) => isShown(table, column, rules, row)).map(({ id }) => id);
      for (const copy of copies)
        if (!shown.includes(copy.id)) copy[column.name] = isCleared ? null : valueFor(column, random);
      twin.rules[`${table.name}.${column.name}`] = isCleared || { id: { in: shown } };
    }
    for (const { kind, name } of table.relations)
      for (const copy of copies) if (kind === 'ref' && !reached.has(copy[name])) copy[`${name}Id`] = null;
    twin.rows[table.name] = copies;
    twin.rules[table.name] = true;
  }
  return twin;
}
