import { isoToUnitsSinceMidnight, msToIsoTime, timePattern } from './calendar.js';
import { isoScalar, readMs } from './iso-scalar.js';
import {
  boundsExpects,
  dbFormatChecker,
  type ScalarType,
  type SchemaTypeDefinitionBase,
  type WithBounds,
} from './scalar.js';

/** A time of day as `HH:mm:ss.SSS`, such as `'12:00:00.000'`. */
export type ISOTime = `${number}:${number}:${number}.${number}`;

/** A time of day, stored as a count since midnight. */
export interface SchemaTypeDefinitionISOTime extends SchemaTypeDefinitionBase, WithBounds<ISOTime, string> {
  readonly type: 'ISOTime';
  /** What is counted: seconds (the default) or milliseconds. */
  readonly dbFormat?: 's' | 'ms' | undefined;
}

export const timeExpects = { ...boundsExpects, dbFormat: "'s' or 'ms'" } as const;
export const timeWording = 'a time written HH:mm:ss.SSS';

const pattern = /* @__PURE__ */ new RegExp(`^${timePattern}$`);

/** Whether a value is a time written `HH:mm:ss.SSS`, up to `'24:00:00.000'`. */
export function isISOTime(value: unknown): value is ISOTime {
  return typeof value === 'string' && pattern.test(value);
}

export const timeType: ScalarType<SchemaTypeDefinitionISOTime> = {
  expects: timeExpects,
  findBadOption: /* @__PURE__ */ dbFormatChecker('s', 'ms'),
  create({ dbFormat }) {
    const unit = dbFormat === 'ms' ? 1 : 1000;
    const read = (text: string): string | undefined => msToIsoTime(readMs(text, unit));
    const storedForm = `${dbFormat === 'ms' ? 'milli' : ''}seconds since midnight, to the millisecond`;
    return isoScalar(pattern, timeWording, storedForm, read, (value) => String(isoToUnitsSinceMidnight(value, unit)));
  },
};
