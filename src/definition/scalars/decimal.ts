/** What BASIC takes for a number: digits, with perhaps a sign and a point. */
export const numeric = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

/** Reads up to 15 plain digits, which a double always holds. Anything else gives -1. */
export function readDigits(text: string): number {
  if (text === '' || text.length > 15) return -1;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Reads stored text as a number with `places` implied decimals, or gives `NaN` unless a double holds exactly those digits. */
export function readExactly(text: string, places: number): number {
  // No double takes more characters than this without an exponent.
  if (text.length > 400 || !numeric.test(text)) return NaN;
  const value = Number(`${text}e-${places}`);
  const significant = (digits: string): string => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');
  // Adding 0 turns -0 into 0.
  return Number.isFinite(value) && significant(value.toExponential()) === significant(text) ? value + 0 : NaN;
}

/** The digits of `|value| × 10^places` before and after the point, with no arithmetic to blur them. */
function shiftPoint(value: number, places: number): [whole: string, fraction: string] {
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const point = Number(exponent) + 1 + places;
  return point <= 0
    ? ['0', '0'.repeat(-point) + digits]
    : [digits.slice(0, point).padEnd(point, '0'), digits.slice(point)];
}

/** `value × 10^places`, rounded half away from zero on its decimal digits. */
export function scaleAndRound(value: number, places: number): number {
  const [whole, fraction] = shiftPoint(value, places);
  const size = Number(whole) + (fraction >= '5' ? 1 : 0);
  return value < 0 ? -size : size;
}

/** A number in full, with no exponent. */
export function plainDecimal(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [whole, fraction] = shiftPoint(value, 0);
  return `${value < 0 ? '-' : ''}${whole}${fraction === '' ? '' : '.'}${fraction}`;
}
