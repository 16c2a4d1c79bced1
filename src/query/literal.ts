import { plainDecimal } from '../scalars/decimal.js';
import type { Comparison } from './parse-query.js';

const months = 'JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC';

/** A value as a sentence gives it. The database converts it through the dictionary item, so it is in the external form. */
export function externalForm({ key: { field }, value }: Comparison): string {
  if (value === null) return '';
  const { definition } = field;
  if (definition.dictionaryConversion === false) return field.scalar.write(value);
  if (typeof value === 'number') return plainDecimal(value);
  const text = String(value);
  if (definition.type === 'ISOCalendarDate' && definition.dbFormat !== 'YYYYMMDD') {
    const month = Number(text.slice(5, 7));
    return `${text.slice(8)} ${months.slice(month * 3 - 3, month * 3)} ${text.slice(0, 4)}`;
  }
  return definition.type === 'ISOTime' && definition.dbFormat !== 'ms' ? text.slice(0, 8) : field.scalar.write(value);
}

/** What the database compares stored text with, once it has converted {@link externalForm}. */
export function internalForm(comparison: Comparison): string {
  const {
    key: { field },
    value,
  } = comparison;
  // A number with no implied decimals needs no conversion code, so nothing rounds it.
  const isUnconverted = field.definition.type === 'number' && (field.definition.dbDecimals ?? 0) === 0;
  return value === null || isUnconverted ? externalForm(comparison) : field.scalar.write(value);
}
