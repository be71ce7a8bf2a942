/** The digits that each type of whole number can have. */
const DIGITS: Readonly<Record<string, number>> = { smallint: 5, integer: 10, bigint: 19 };

interface Parts {
  readonly name: string;
  readonly size: number;
  readonly scale: number;
}

/** Whether every value of one type is a value of the other. Both are as PostgreSQL spells them. */
export function isWidening(from: string, to: string): boolean {
  if (from.endsWith('[]') || to.endsWith('[]'))
    return from.endsWith('[]') && to.endsWith('[]') && isWidening(from.slice(0, -2), to.slice(0, -2));
  const [old, next] = [partsOf(from), partsOf(to)];
  const digits = Object.hasOwn(DIGITS, old.name) ? DIGITS[old.name] : undefined;
  if (digits !== undefined) {
    if (next.name === 'numeric') return next.scale >= 0 && next.size - next.scale >= digits;
    return next.name === 'double precision'
      ? digits <= 15
      : Object.hasOwn(DIGITS, next.name) && Number(DIGITS[next.name]) >= digits;
  }
  if (old.name === 'real') return next.name === 'double precision';
  if (isText(old) && isText(next)) return next.size >= old.size;
  if (old.name !== next.name || old.name === 'character' || old.name === 'bit') return false;
  if (old.name !== 'numeric') return /^(?:time|bit varying)/.test(old.name) && next.size >= old.size;
  return (
    next.size === Number.POSITIVE_INFINITY ||
    (next.scale >= old.scale && next.size - next.scale >= old.size - old.scale)
  );
}

/** Whether PostgreSQL widens it without going through the rows. */
export function isInstant(from: string, to: string): boolean {
  const [old, next] = [partsOf(from), partsOf(to)];
  const isUnbounded = next.size === Number.POSITIVE_INFINITY;
  return (
    !from.endsWith('[]') &&
    ((isText(old) && isText(next)) || (old.name === next.name && (isUnbounded || old.scale === next.scale)))
  );
}

function isText({ name }: Parts): boolean {
  return name === 'text' || name === 'character varying';
}

function partsOf(type: string): Parts {
  const [modifier = '', size = Number.POSITIVE_INFINITY, scale = 0] = /\((\d+)(?:,(-?\d+))?\)/.exec(type) ?? [];
  return { name: type.replace(modifier, ''), size: Number(size), scale: Number(scale) };
}
