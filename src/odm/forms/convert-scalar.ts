import type { ScalarField } from '../../definition/field-tree.js';
import { numericPattern, readExactDecimal } from '../../definition/scalars/decimal.js';
import type { ScalarTypeName } from '../../definition/scalars/scalar-types.js';
import { refusal } from './refusal.js';

const booleanWords = /* @__PURE__ */ new Map([
  ['on', true],
  ['true', true],
  ['1', true],
  ['off', false],
  ['false', false],
  ['0', false],
]);

function toNumber(text: string): unknown {
  const [, mantissa = '', exponent = '0'] = /^([^e]*)(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (!numericPattern.test(mantissa)) return undefined;
  const [whole = '', fraction = ''] = mantissa.split('.');
  const places = fraction.length - Number(exponent);
  // No double has more than 308 zeros.
  const zeros = '0'.repeat(Math.min(Math.max(-places, 0), 309));
  const value = readExactDecimal(whole + fraction + zeros, Math.max(places, 0));
  if (!Number.isNaN(value)) return value;
  const code = Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER ? 'out_of_range' : 'too_precise';
  return refusal(code, 'has more digits than can be kept exactly');
}

/** Completes a time to `HH:mm:ss.SSS`, since a time input leaves out seconds and milliseconds that are zero. */
function toTime(text: string): string | undefined {
  const [, minutes, seconds = '00', fraction = ''] = /^(\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,3})0*)?)?$/.exec(text) ?? [];
  return minutes && `${minutes}:${seconds}.${fraction.padEnd(3, '0')}`;
}

function toDateTime(text: string): string | undefined {
  const time = /^.{10}[T ]/.test(text) ? toTime(text.slice(11)) : undefined;
  return time && `${text.slice(0, 10)}T${time}`;
}

/**
 * The converter for each type. It takes trimmed text that is not empty, and returns `undefined` if it can't read it.
 */
const converters: Record<Exclude<ScalarTypeName, 'string'>, (text: string) => unknown> = {
  number: toNumber,
  boolean: (text) => booleanWords.get(text.toLowerCase()),
  ISOCalendarDate: (text) => text,
  ISOTime: toTime,
  ISOCalendarDateTime: toDateTime,
};

function convertInputValue({ definition: { type }, scalar }: ScalarField, value: unknown): unknown {
  if (typeof value !== 'string') return value === undefined || Number.isNaN(value) ? null : value;
  // A textarea's line breaks are LF in the page, and CRLF once they are sent.
  if (type === 'string') return value === '' ? scalar.empty : value.replaceAll('\r\n', '\n');
  const text = value.trim();
  if (text === '') return null;
  const converted = converters[type](text) ?? value;
  // An invalid date or time goes to `validate` as it was typed, so that the issue quotes the user's own text.
  return typeof converted === 'string' && scalar.checkType(converted) ? value : converted;
}

export const isEmpty = (value: unknown): boolean => value === null || value === '';

/** The value of a scalar, from the one or more that were sent under its name. */
export function convertScalar(field: ScalarField, values: readonly unknown[]): unknown {
  const converted = values.map((value) => convertInputValue(field, value));
  const filled = new Set(converted.filter((value) => !isEmpty(value)));
  if (filled.size <= 1) return [...filled, ...converted][0];
  // A checked box sends true, and the hidden input of the same name beside it sends false. The checkbox wins.
  if (field.definition.type === 'boolean' && filled.size === 2 && filled.has(true) && filled.has(false)) return true;
  return refusal('conflict', 'was sent more than once, with different values');
}
