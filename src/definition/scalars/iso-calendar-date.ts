import { datePattern, dayToIso, isoToDay } from './calendar.js';
import { isoScalar, readStoredNumber } from './iso-scalar.js';
import {
  boundsExpects,
  dbFormatChecker,
  type ScalarType,
  type SchemaTypeDefinitionBase,
  type WithBounds,
} from './scalar.js';

/** A date as `YYYY-MM-DD`, such as `'2022-05-20'`. */
export type ISOCalendarDate = `${number}-${number}-${number}`;

/** A date, stored as days since 1967-12-31. */
export interface SchemaTypeDefinitionISOCalendarDate
  extends SchemaTypeDefinitionBase, WithBounds<ISOCalendarDate, string> {
  readonly type: 'ISOCalendarDate';
  /** `'days'` (the default), or `'YYYYMMDD'` as T24 stores dates. */
  readonly dbFormat?: 'days' | 'YYYYMMDD' | undefined;
}

export const dateExpects = { ...boundsExpects, dbFormat: "'days' or 'YYYYMMDD'" } as const;
export const dateWording = 'a real date written YYYY-MM-DD';

const pattern = /* @__PURE__ */ new RegExp(`^${datePattern}$`);

/** Whether a value is a date that exists, written `YYYY-MM-DD`, in the years 0001 to 9999. */
export function isISOCalendarDate(value: unknown): value is ISOCalendarDate {
  return typeof value === 'string' && pattern.test(value);
}

/** Turns `20220520` into `2022-05-20`. Returns `undefined` unless the text is a date that exists. */
function readYyyymmdd(text: string): string | undefined {
  const date = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  return isISOCalendarDate(date) ? date : undefined;
}

export const dateType: ScalarType<SchemaTypeDefinitionISOCalendarDate> = {
  expects: dateExpects,
  findBadOption: /* @__PURE__ */ dbFormatChecker('days', 'YYYYMMDD'),
  create({ dbFormat }) {
    return dbFormat === 'YYYYMMDD'
      ? isoScalar(pattern, dateWording, 'a YYYYMMDD date', readYyyymmdd, (value) => value.replaceAll('-', ''))
      : isoScalar(
          pattern,
          dateWording,
          'a day number in the years 0001 to 9999',
          (text) => dayToIso(readStoredNumber(text)),
          (value) => String(isoToDay(value)),
        );
  },
};
