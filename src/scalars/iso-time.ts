import { isoToUnits, msToIso, timePattern } from './calendar.js';
import { isoScalar, readCount } from './iso-scalar.js';
import { oneOfFormats, type ScalarType, type SchemaTypeDefinitionBase } from './scalar.js';

/** A time of day as `HH:mm:ss.SSS`, such as `'12:00:00.000'`. */
export type ISOTime = `${number}:${number}:${number}.${number}`;

/** A time of day, stored as a count since midnight. */
export interface SchemaTypeDefinitionISOTime extends SchemaTypeDefinitionBase {
  readonly type: 'ISOTime';
  /** What is counted: seconds (the default) or milliseconds. */
  readonly dbFormat?: 's' | 'ms' | undefined;
}

export const timeExpects = { dbFormat: "'s' or 'ms'" } as const;

const pattern = /* @__PURE__ */ new RegExp(`^${timePattern}$`);

/** Whether a value is a time written `HH:mm:ss.SSS`, up to `'24:00:00.000'`. */
export function isISOTime(value: unknown): value is ISOTime {
  return typeof value === 'string' && pattern.test(value);
}

export const timeType: ScalarType<SchemaTypeDefinitionISOTime> = {
  expects: timeExpects,
  findBadOption: /* @__PURE__ */ oneOfFormats('s', 'ms'),
  create({ dbFormat }) {
    const unit = dbFormat === 'ms' ? 1 : 1000;

    function read(text: string): string | undefined {
      const count = readCount(text);
      const ms = Math.round(count * unit);
      // A fraction finer than a millisecond has no ISO form here, and is not rounded away.
      return ms / unit === count ? msToIso(ms) : undefined;
    }

    const storedForm = `${dbFormat === 'ms' ? 'milli' : ''}seconds since midnight, to the millisecond`;
    return isoScalar(pattern, 'a time written HH:mm:ss.SSS', storedForm, read, (value) =>
      String(isoToUnits(value, unit)),
    );
  },
};
