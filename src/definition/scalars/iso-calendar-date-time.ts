import type { Problem } from '../../base/issues/issue.js';
import {
  datePattern,
  dayToIso,
  isoToDay,
  isoToUnitsSinceMidnight,
  msPerDay,
  msToIsoTime,
  timePattern,
} from './calendar.js';
import type { ISOCalendarDate } from './iso-calendar-date.js';
import { isoScalar, readMs } from './iso-scalar.js';
import type { ISOTime } from './iso-time.js';
import {
  boundsExpects,
  dbFormatChecker,
  type Scalar,
  type ScalarType,
  type SchemaTypeDefinitionBase,
  type WithBounds,
} from './scalar.js';

/** A date and a time with no zone, such as `'2022-05-20T12:00:00.123'`. */
export type ISOCalendarDateTime = `${ISOCalendarDate}T${ISOTime}`;

/** A date and time, stored as `days.time`. */
export interface SchemaTypeDefinitionISOCalendarDateTime
  extends SchemaTypeDefinitionBase, WithBounds<ISOCalendarDateTime, string> {
  readonly type: 'ISOCalendarDateTime';
  /** The time in 8 digits of milliseconds (the default) or 5 of seconds, or `'unixMs'` or `'unixS'` for a count since 1970 in UTC. */
  readonly dbFormat?: 'ms' | 's' | 'unixMs' | 'unixS' | undefined;
}

export const dateTimeExpects = { ...boundsExpects, dbFormat: "'ms', 's', 'unixMs' or 'unixS'" } as const;

const pattern = /* @__PURE__ */ new RegExp(`^${datePattern}T${timePattern}$`);
export const dateTimeWording = 'a real date and time written YYYY-MM-DDTHH:mm:ss.SSS';
/** The day number of 1970-01-01. */
const unixDay = 732;
const pastLastYear: Problem = { code: 'out_of_range', cause: 'falls in the year 10000' };

/** Whether a value is an {@link ISOCalendarDate} and an {@link ISOTime} joined by `T`. */
export function isISOCalendarDateTime(value: unknown): value is ISOCalendarDateTime {
  return typeof value === 'string' && pattern.test(value);
}

function toIso(day: number, ms: number): string | undefined {
  const date = dayToIso(day);
  const time = msToIsoTime(ms);
  return date && time && `${date}T${time}`;
}

/** Makes the scalar for a count since 1970. `unit` is 1 for a count of milliseconds, and 1000 for seconds. */
function unixScalar(unit: number): Scalar<string> {
  function read(text: string): string | undefined {
    const ms = readMs(text, unit);
    const days = Math.floor(ms / msPerDay);
    return toIso(days + unixDay, ms - days * msPerDay);
  }
  const write = (value: string): string =>
    String(((isoToDay(value) - unixDay) * msPerDay) / unit + isoToUnitsSinceMidnight(value, unit));
  const scalar = isoScalar(
    pattern,
    dateTimeWording,
    `Unix ${unit === 1 ? 'milli' : ''}seconds in the years 0001 to 9999`,
    read,
    write,
  );
  return {
    ...scalar,
    checkType: (value) => (value === '9999-12-31T24:00:00.000' ? pastLastYear : scalar.checkType(value)),
  };
}

/** Makes the scalar for `days.time`. The time has `width` digits, and counts units of `unit` milliseconds. */
function dayAndTimeScalar(unit: number, width: number): Scalar<string> {
  // The time must have all its digits, or be zero. A shorter one is ambiguous: in seconds, `.36` could be 36000 after
  // BASIC arithmetic dropped the trailing zeros, or 00036 written without padding.
  const stored = new RegExp(`^([+-]?\\d+)(?:\\.(\\d{${width}}|0*))?$`);
  function read(text: string): string | undefined {
    const parts = stored.exec(text);
    return parts === null ? undefined : toIso(Number(parts[1]), Number(parts[2] ?? 0) * unit);
  }
  const write = (value: string): string =>
    `${isoToDay(value)}.${String(isoToUnitsSinceMidnight(value, unit)).padStart(width, '0')}`;
  return isoScalar(pattern, dateTimeWording, `a day number, a point and ${width} digits of time`, read, write);
}

export const dateTimeType: ScalarType<SchemaTypeDefinitionISOCalendarDateTime> = {
  expects: dateTimeExpects,
  findBadOption: /* @__PURE__ */ dbFormatChecker('ms', 's', 'unixMs', 'unixS'),
  create({ dbFormat }) {
    if (dbFormat === 'unixMs' || dbFormat === 'unixS') return unixScalar(dbFormat === 'unixS' ? 1000 : 1);
    return dbFormat === 's' ? dayAndTimeScalar(1000, 5) : dayAndTimeScalar(1, 8);
  },
};
