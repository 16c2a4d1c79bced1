import type { Problem } from '../../base/issues/issue.js';
import { numeric, plainDecimal, readDigits, readExactly, scaleAndRound } from './decimal.js';
import { enumCheck, isEnumOf } from './enum.js';
import { isCount } from '../../base/values/guards.js';
import {
  boundsExpects,
  type JsonSchema,
  type Scalar,
  type ScalarType,
  type SchemaTypeDefinitionBase,
  type WithBounds,
} from './scalar.js';

/** A number, stored as a scaled integer or with a literal point. */
export interface SchemaTypeDefinitionNumber extends SchemaTypeDefinitionBase, WithBounds<number, 0 | (number & {})> {
  readonly type: 'number';
  /** The allowed values, which become the field's type. They are values, not stored text: `12.5`, and not `1250`. */
  // The literal keeps the members from widening under `satisfies`.
  readonly enum?: readonly (0 | (number & {}))[] | undefined;
  /** The implied decimals: with 2, `12345` is 123.45. The default is 0. */
  readonly dbDecimals?: number | undefined;
  /** `'decimal'` stores a literal point, as T24 does: with `dbDecimals` from 1, exactly that many places, and otherwise all. */
  readonly dbFormat?: 'decimal' | undefined;
  /** `false` refuses a value with more decimals than are stored, which is otherwise rounded. */
  readonly round?: boolean | undefined;
}

export const numberExpects = {
  ...boundsExpects,
  enum: 'an array of one or more numbers that are stored exactly',
  round: 'true or false',
  dbDecimals: 'a whole number from 0 to 22',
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
  findBadOption({ enum: members, dbDecimals, dbFormat, round }) {
    if (members !== undefined && !isEnumOf('number', members)) return 'enum';
    if (round !== undefined && typeof round !== 'boolean') return 'round';
    if (dbFormat !== undefined && dbFormat !== 'decimal') return 'dbFormat';
    return dbDecimals === undefined || (isCount(dbDecimals) && dbDecimals <= maxDecimals) ? undefined : 'dbDecimals';
  },
  create({ enum: list, dbDecimals = 0, dbFormat, min, max, round = true }): Scalar<number> {
    const hasPoint = dbFormat === 'decimal';
    const keepsAll = hasPoint && dbDecimals === 0;
    const scale = Number(`1e${dbDecimals}`);
    const maximum = Number.MAX_SAFE_INTEGER / scale;
    const surelyFits = maximum / 2;
    const fits = (value: number): boolean =>
      Math.abs(value) < surelyFits || Number.isSafeInteger(scaleAndRound(value, dbDecimals));

    function writeScaled(value: number): string {
      // Most values have no more decimals than are stored, and need no work on their digits.
      const scaled = Math.round(value * scale);
      if (Math.abs(scaled) >= 1e15 || scaled / scale !== value) return String(scaleAndRound(value, dbDecimals));
      // A small integer is turned into text more quickly than a double of the same value.
      return String((scaled | 0) === scaled ? scaled | 0 : scaled);
    }

    function writeFixed(value: number): string {
      const scaled = writeScaled(value);
      const digits = scaled.replace('-', '').padStart(dbDecimals + 1, '0');
      return `${scaled.startsWith('-') ? '-' : ''}${digits.slice(0, -dbDecimals)}.${digits.slice(-dbDecimals)}`;
    }

    const places = round && !keepsAll ? dbDecimals : undefined;
    return {
      empty: null,
      jsonSchema: {
        type: round || hasPoint || dbDecimals > 0 ? 'number' : 'integer',
        minimum: -maximum,
        maximum,
        ...boundsOf(min, max, places),
      },
      read(text) {
        const digits = readDigits(text);
        if (digits >= 0) return hasPoint ? (fits(digits) ? digits : tooManyDigits) : digits / scale;
        const trimmed = text.trim();
        if (trimmed === '') return null;
        const value = readExactly(trimmed, hasPoint ? 0 : dbDecimals);
        if (!Number.isNaN(value) && fits(value)) return value;
        return numeric.test(trimmed) ? tooManyDigits : notNumeric;
      },
      write: keepsAll ? plainDecimal : hasPoint ? writeFixed : writeScaled,
      checkType(value) {
        if (typeof value === 'number' && Math.abs(value) < surelyFits) return undefined;
        if (typeof value !== 'number' || !Number.isFinite(value)) return notNumber;
        return fits(value) ? undefined : outOfRange;
      },
      ...(list && { checkRules: enumCheck(list) }),
    };
  },
};

/** The bounds in JSON Schema. A value that is rounded to `places` may be up to half a unit outside them, and a half rounds away from zero. */
function boundsOf(min: number | undefined, max: number | undefined, places: number | undefined): JsonSchema {
  const schema: JsonSchema = {};
  const halves: number[] = [];
  for (const [keyword, bound, sign] of [
    ['minimum', min, 1],
    ['maximum', max, -1],
  ] as const) {
    if (bound === undefined) continue;
    schema[keyword] = bound;
    if (places === undefined) continue;
    const nearest = scaleAndRound(sign * bound, places);
    const least = Number(`${nearest}e-${places}`) < sign * bound ? nearest + 1 : nearest;
    const half = (schema[keyword] = sign * Number(`${least * 10 - 5}e-${places + 1}`));
    if (least <= 0) halves.push(half);
  }
  return halves.length > 0 ? { ...schema, not: { enum: halves } } : schema;
}
