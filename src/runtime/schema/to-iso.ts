import { describeValue } from '../../base/issues/describe-value.js';
import { DataValidationError } from '../../base/issues/errors.js';
import {
  isISOCalendarDateTime,
  dateTimeWording,
  type ISOCalendarDateTime,
} from '../../definition/scalars/iso-calendar-date-time.js';
import { isISOCalendarDate, dateWording, type ISOCalendarDate } from '../../definition/scalars/iso-calendar-date.js';
import { isISOTime, timeWording, type ISOTime } from '../../definition/scalars/iso-time.js';
import type { CheckedISO } from '../../infer/checks/iso-literals.js';

/**
 * Returns `text` if `isValue` accepts it. Otherwise throws `DataValidationError`, with `wording` for what was expected.
 */
function checkISO<TValue>(text: unknown, isValue: (text: unknown) => text is TValue, wording: string): TValue {
  if (isValue(text)) return text;
  const message = `${describeValue(text)} is not ${wording}.`;
  throw new DataValidationError([{ code: 'invalid_type', category: 'validation', message, path: [] }]);
}

/**
 * Checks a string and returns it typed as `ISOCalendarDate`, or throws `DataValidationError`. The compiler checks a
 * literal against the calendar.
 *
 * @example
 * ```ts
 * import { toISOCalendarDate } from 'mvschema';
 *
 * toISOCalendarDate('2024-02-29'); // => '2024-02-29'
 * // @ts-expect-error -- '2023-02-29' is not a real date written YYYY-MM-DD.
 * const refused = () => toISOCalendarDate('2023-02-29');
 * ```
 */
export function toISOCalendarDate<const TText extends string>(
  text: CheckedISO<TText, 'ISOCalendarDate'>,
): ISOCalendarDate {
  return checkISO(text, isISOCalendarDate, dateWording);
}

/**
 * Checks a string and returns it typed as `ISOTime`, or throws `DataValidationError`. The compiler checks a literal,
 * such as `'12:30:00.000'`.
 */
export function toISOTime<const TText extends string>(text: CheckedISO<TText, 'ISOTime'>): ISOTime {
  return checkISO(text, isISOTime, timeWording);
}

/**
 * Checks a string and returns it typed as `ISOCalendarDateTime`, or throws `DataValidationError`. The compiler checks a
 * literal, such as `'2024-02-29T12:30:00.000'`.
 */
export function toISOCalendarDateTime<const TText extends string>(
  text: CheckedISO<TText, 'ISOCalendarDateTime'>,
): ISOCalendarDateTime {
  return checkISO(text, isISOCalendarDateTime, dateTimeWording);
}
