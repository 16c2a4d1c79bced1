import type { StoredType } from '../items/conversion.js';

/**
 * A pattern of values that a type can read, but that suggest that the type is wrong, such as `240131` in a date field.
 */
export interface Oddity {
  readonly pattern: RegExp;
  /** The fraction of the sampled values that must match for a note to be added. */
  readonly share: number;
  /** The rest of the note, after a start such as "9 of its 10 values". */
  readonly doubt: string;
}

const oddities: Partial<Record<StoredType['type'], Oddity>> = {
  ISOCalendarDateTime: {
    pattern: /^-?[1-9]\d{0,4}$/,
    share: 0.5,
    doubt:
      'look like day numbers, and read as moments within minutes of the start of 1970. If they are days, make it an ISOCalendarDate',
  },
  ISOCalendarDate: {
    pattern: /^-?\d{6,}$/,
    share: 0.5,
    doubt:
      'have six digits or more, too many for a day number of this century. If they are written as YYMMDD or the like, make it a string',
  },
  number: {
    pattern: /^0\d/,
    share: 0.9,
    doubt: 'have leading zeros, which a number drops. If it is a code, make it a string',
  },
};

export const suspectValuePatternFor = ({ type, dbFormat }: StoredType): Oddity | undefined =>
  dbFormat === 'YYYYMMDD' ? undefined : oddities[type];
