// As text, a float has only the digits that the server's extra_float_digits allows. So floats are read as their bytes.

type Width = 'float4' | 'float8';

/** The number that a `real` is shown as: the shortest that stands for it. */
export function shortestReal(real: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(real.toPrecision(digits));
    if (Math.fround(short) === real) return short;
  }
  return Number(real.toPrecision(9));
}

/** As PostgreSQL spells it by default, which is what cursors hold. */
function spelled(bytes: Buffer, offset: number, width: Width): string {
  const exact = width === 'float4' ? bytes.readFloatBE(offset) : bytes.readDoubleBE(offset);
  if (exact === 0) return Object.is(exact, -0) ? '-0' : '0';
  const number = width === 'float4' ? shortestReal(exact) : exact;
  const size = Math.abs(number);
  if (size >= 1e-4 && size < (width === 'float4' ? 1e6 : 1e15)) return String(number);
  return number.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
}

/** @param hex What `float4send` or `float8send` gives. */
export function floatText(hex: string, width: Width): string {
  return spelled(Buffer.from(hex, 'hex'), 0, width);
}

/** @param hex What `array_send` gives: a header, the size of each dimension, and then each item after its length. */
export function floatTexts(hex: string, width: Width): unknown[] {
  const bytes = Buffer.from(hex, 'hex');
  const dimensions = bytes.readInt32BE(0);
  let offset = 12 + 8 * dimensions;
  const item = (): string | null => {
    const length = bytes.readInt32BE(offset);
    offset += 4 + Math.max(length, 0);
    return length < 0 ? null : spelled(bytes, offset - length, width);
  };
  const level = (depth: number): unknown[] =>
    Array.from({ length: bytes.readInt32BE(12 + 8 * depth) }, () =>
      depth + 1 < dimensions ? level(depth + 1) : item(),
    );
  return dimensions === 0 ? [] : level(0);
}
