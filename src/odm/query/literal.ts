import { plainDecimal } from '../../definition/scalars/decimal.js';
import type { DialectRules } from './dialect.js';
import type { Comparison, QueryKey } from './parse-query.js';
import { digitsBeyondStoredPrecision, scaleOf, splitAtScale } from './precision.js';

const months = 'JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC';

/** Whether the database puts a value for this key through a conversion. */
export const databaseConvertsLiteral = ({ field, subject }: QueryKey): boolean =>
  subject === undefined && field.definition.dictionaryConversion !== false;

/**
 * Returns the order of the parts if a date code starts with the year, as `D-YMD` and `D4/YMD[4,2,2]` do. A literal for
 * such an item must be written in that order.
 */
export function yearFirstOrderOf(code: string): 'YMD' | 'YDM' | undefined {
  const parts = /^D(?![TI])([^[]*)/.exec(code.toUpperCase())?.[1] ?? '';
  const order = parts.replace(/[^YMD]/g, '');
  return order === 'YMD' || order === 'YDM' ? order : undefined;
}

/**
 * Returns a comparison's value as the text of a literal. If the database will convert the literal, that is the external
 * form, such as `20 MAY 2022`. Otherwise it is the stored form.
 */
export function literalTextOf(comparison: Comparison, { hasIsoDates }: DialectRules): string {
  const { key, value } = comparison;
  const { definition } = key.field;
  if (value === null || !databaseConvertsLiteral(key)) return unroundedStoredTextOf(comparison);
  if (definition.dictionaryConversion === 'B') return value === true ? 'Y' : 'N';
  if (typeof value === 'number') return plainDecimal(value);
  const text = String(value);
  if (definition.type === 'ISOCalendarDate' && definition.dbFormat !== 'YYYYMMDD') {
    const order = yearFirstOrderOf(definition.dictionaryCode ?? '');
    if (order === 'YDM') return `${text.slice(0, 4)}-${text.slice(8)}-${text.slice(5, 7)}`;
    if (order === 'YMD' || hasIsoDates) return text;
    const month = Number(text.slice(5, 7));
    return `${text.slice(8)} ${months.slice(month * 3 - 3, month * 3)} ${text.slice(0, 4)}`;
  }
  return definition.type === 'ISOTime' && definition.dbFormat !== 'ms'
    ? text.slice(0, 8)
    : unroundedStoredTextOf(comparison);
}

/** Returns a comparison's value as it would be stored, but never rounded: 12.505 for a field in cents is `1250.5`. */
export function unroundedStoredTextOf(comparison: Comparison): string {
  const { key, value } = comparison;
  if (value === null) return '';
  const scale = scaleOf(comparison);
  if (typeof value === 'number' && scale === undefined) return plainDecimal(value);
  const stored = typeof value === 'number' ? splitAtScale(value, scale ?? 0)[0] : key.field.scalar.write(value);
  const extra = digitsBeyondStoredPrecision(comparison);
  return extra === '' ? stored : `${stored}.${extra}`;
}
