import type { Problem } from '../issues/issue.js';
import { numeric, plainDecimal, readDigits, readExactly, scaleAndRound } from './decimal.js';
import type { Scalar, ScalarType, SchemaTypeDefinitionBase } from './scalar.js';

/** A number, stored as a scaled integer or with a literal point. */
export interface SchemaTypeDefinitionNumber extends SchemaTypeDefinitionBase {
  readonly type: 'number';
  /** The implied decimals: with 2, `12345` is 123.45. The default is 0. */
  readonly dbDecimals?: number | undefined;
  /** `'decimal'` stores a literal point, as T24 does. It takes the place of `dbDecimals`. */
  readonly dbFormat?: 'decimal' | undefined;
}

export const numberExpects = {
  dbDecimals: 'a whole number from 0 to 22, or dbFormat alone',
  dbFormat: "'decimal'",
} as const;

// The largest power of ten that a double holds exactly, so that dividing by it rounds only once.
const maxDecimals = 22;

const notNumber: Problem = { code: 'invalid_type', cause: 'must be a finite number' };
const outOfRange: Problem = { code: 'out_of_range', cause: 'is too large to store exactly' };
const notNumeric: Problem = { code: 'unreadable', cause: 'is not stored as a number' };
const tooManyDigits: Problem = { code: 'unreadable', cause: 'has more digits than a JavaScript number holds' };

export const numberType: ScalarType<SchemaTypeDefinitionNumber> = {
  expects: numberExpects,
  findBadOption({ dbDecimals, dbFormat }) {
    if (dbFormat !== undefined && dbFormat !== 'decimal') return 'dbFormat';
    if (dbDecimals === undefined) return undefined;
    const most = dbFormat === undefined ? maxDecimals : 0;
    return typeof dbDecimals === 'number' && Number.isInteger(dbDecimals) && dbDecimals >= 0 && dbDecimals <= most
      ? undefined
      : 'dbDecimals';
  },
  create({ dbDecimals = 0, dbFormat }): Scalar<number> {
    const scale = Number(`1e${dbDecimals}`);
    const maximum = Number.MAX_SAFE_INTEGER / scale;
    const fits = (value: number): boolean =>
      Math.abs(value) < maximum / 2 || Number.isSafeInteger(scaleAndRound(value, dbDecimals));

    function writeScaled(value: number): string {
      // Most values have no more decimals than are stored, and need no work on their digits.
      const scaled = Math.round(value * scale);
      return String(Math.abs(scaled) < 1e15 && scaled / scale === value ? scaled : scaleAndRound(value, dbDecimals));
    }

    return {
      empty: null,
      jsonSchema: { type: 'number', minimum: -maximum, maximum },
      read(text) {
        const digits = readDigits(text);
        if (digits >= 0) return digits / scale;
        const trimmed = text.trim();
        if (trimmed === '') return null;
        const value = readExactly(trimmed, dbDecimals);
        if (!Number.isNaN(value) && fits(value)) return value;
        return numeric.test(trimmed) ? tooManyDigits : notNumeric;
      },
      write: dbFormat === 'decimal' ? plainDecimal : writeScaled,
      checkType(value) {
        if (typeof value !== 'number' || !Number.isFinite(value)) return notNumber;
        return fits(value) ? undefined : outOfRange;
      },
    };
  },
};
