const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

const PLAIN = /^(?:0|-?[1-9]\d{0,99})(?:\.\d{1,99})?$/;

/** A number in plain digits, with no exponent and with its trailing zeros. Undefined for anything else. */
export function plainDecimal(value: unknown): string | undefined {
  const text = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  if (typeof text === 'string' && PLAIN.test(text)) return text;
  const match = typeof text === 'string' && text.length <= 1000 ? DECIMAL.exec(text) : null;
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, '0');
  const [before, after] = [digits.slice(0, Math.max(point, 0)), digits.slice(Math.max(point, 0))];
  const isNegative = sign === '-' && /[1-9]/.test(digits);
  return `${isNegative ? '-' : ''}${before.replace(/^0+/, '') || '0'}${after && `.${after}`}`;
}

/** Orders two results of `plainDecimal`, exactly. */
export function compareDecimals(a: string, b: string): number {
  const [[aWhole = '', aPart = ''], [bWhole = '', bPart = '']] = [a.split('.'), b.split('.')];
  const scale = Math.max(aPart.length, bPart.length);
  const difference = BigInt(aWhole + aPart.padEnd(scale, '0')) - BigInt(bWhole + bPart.padEnd(scale, '0'));
  return difference < 0n ? -1 : Number(difference > 0n);
}
