/** Matches what BASIC treats as a number: digits, with an optional sign and decimal point. */
export const numericPattern = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

/**
 * Reads text of 1 to 15 digits and nothing else, which a double always holds exactly. Returns -1 for any other text.
 */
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

/**
 * Reads stored text as a number with `places` implied decimals: `'12345'` with 2 is 123.45. Returns `NaN` if the text
 * is not a number, or if a double would lose some of its digits.
 */
export function readExactDecimal(text: string, places: number): number {
  // Any double can be written out in full in fewer than 400 characters.
  if (text.length > 400 || !numericPattern.test(text)) return NaN;
  const value = Number(`${text}e-${places}`);
  const significant = (digits: string): string => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');
  // Adding 0 turns -0 into 0.
  return Number.isFinite(value) && significant(value.toExponential()) === significant(text) ? value + 0 : NaN;
}

/**
 * Returns the digits of `|value| × 10^places` before and after the point: 1.005 with 2 gives `['100', '5']`. It moves
 * the point in the text, because multiplying would give 100.49999999999999.
 */
function digitsAroundShiftedPoint(value: number, places: number): [whole: string, fraction: string] {
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const point = Number(exponent) + 1 + places;
  return point <= 0
    ? ['0', '0'.repeat(-point) + digits]
    : [digits.slice(0, point).padEnd(point, '0'), digits.slice(point)];
}

/** Returns `value × 10^places` as a whole number, with a half rounded away from zero: 1.005 with 2 gives 101. */
export function scaleAndRound(value: number, places: number): number {
  const [whole, fraction] = digitsAroundShiftedPoint(value, places);
  const size = Number(whole) + (fraction >= '5' ? 1 : 0);
  return value < 0 ? -size : size;
}

/** Writes a number without an exponent: `1e-7` gives `'0.0000001'`. */
export function plainDecimal(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [whole, fraction] = digitsAroundShiftedPoint(value, 0);
  return `${value < 0 ? '-' : ''}${whole}${fraction === '' ? '' : '.'}${fraction}`;
}
