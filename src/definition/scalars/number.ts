import type { Problem } from '../../base/issues/issue.js';
import { numericPattern, plainDecimal, readDigits, readExactDecimal, scaleAndRound } from './decimal.js';
import { enumChecker, isValidEnumOption } from './enum.js';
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
  // The literal `0` makes TypeScript keep literal types. Without it, `{ type: 'number', path: 1, enum: [1, 2] }` in a
  // definition with `satisfies SchemaDefinition` would give a field of `number`, not `1 | 2`.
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

// 10^22 is the largest power of ten that a double holds exactly, so dividing by the scale rounds only once.
const maxDecimals = 22;

const notNumber: Problem = { code: 'invalid_type', cause: 'must be a finite number' };
const outOfRange: Problem = { code: 'out_of_range', cause: 'is too large to store exactly' };
const notNumeric: Problem = { code: 'unreadable', cause: 'is not stored as a number' };
const tooManyDigits: Problem = { code: 'unreadable', cause: 'has more digits than a JavaScript number holds' };

export const numberType: ScalarType<SchemaTypeDefinitionNumber> = {
  expects: numberExpects,
  findBadOption({ enum: members, dbDecimals, dbFormat, round }) {
    if (members !== undefined && !isValidEnumOption('number', members)) return 'enum';
    if (round !== undefined && typeof round !== 'boolean') return 'round';
    if (dbFormat !== undefined && dbFormat !== 'decimal') return 'dbFormat';
    return dbDecimals === undefined || (isCount(dbDecimals) && dbDecimals <= maxDecimals) ? undefined : 'dbDecimals';
  },
  create({ enum: list, dbDecimals = 0, dbFormat, min, max, round = true }): Scalar<number> {
    const hasPoint = dbFormat === 'decimal';
    const keepsAllDecimals = hasPoint && dbDecimals === 0;
    const scale = Number(`1e${dbDecimals}`);
    const maximum = Number.MAX_SAFE_INTEGER / scale;
    const safeMagnitude = maximum / 2;
    /** Whether the value, once scaled and rounded, is an integer that a double holds exactly. */
    const fits = (value: number): boolean =>
      Math.abs(value) < safeMagnitude || Number.isSafeInteger(scaleAndRound(value, dbDecimals));

    /** Writes a value with implied decimals: 123.45 with 2 decimals is `12345`. */
    function writeScaled(value: number): string {
      // Most values have no more decimals than are stored, so multiplying is exact enough. Only the others need the
      // slower `scaleAndRound`.
      const scaled = Math.round(value * scale);
      if (Math.abs(scaled) >= 1e15 || scaled / scale !== value) return String(scaleAndRound(value, dbDecimals));
      // `| 0` makes V8 hold the number as an integer, which it turns into text more quickly than a double.
      return String((scaled | 0) === scaled ? scaled | 0 : scaled);
    }

    /** Writes a value with a point and exactly `dbDecimals` places: 5 with 2 decimals is `5.00`. */
    function writeFixed(value: number): string {
      const scaled = writeScaled(value);
      const digits = scaled.replace('-', '').padStart(dbDecimals + 1, '0');
      return `${scaled.startsWith('-') ? '-' : ''}${digits.slice(0, -dbDecimals)}.${digits.slice(-dbDecimals)}`;
    }

    const writeWithPoint = keepsAllDecimals ? plainDecimal : writeFixed;
    const places = round && !keepsAllDecimals ? dbDecimals : undefined;
    return {
      empty: null,
      jsonSchema: {
        type: round || hasPoint || dbDecimals > 0 ? 'number' : 'integer',
        minimum: -maximum,
        maximum,
        ...jsonSchemaBounds(min, max, places),
      },
      read(text) {
        const digits = readDigits(text);
        if (digits >= 0) {
          if (hasPoint) return fits(digits) ? digits : tooManyDigits;
          return digits / scale;
        }
        const trimmed = text.trim();
        if (trimmed === '') return null;
        const value = readExactDecimal(trimmed, hasPoint ? 0 : dbDecimals);
        if (!Number.isNaN(value) && fits(value)) return value;
        return numericPattern.test(trimmed) ? tooManyDigits : notNumeric;
      },
      write: hasPoint ? writeWithPoint : writeScaled,
      checkType(value) {
        if (typeof value === 'number' && Math.abs(value) < safeMagnitude) return undefined;
        if (typeof value !== 'number' || !Number.isFinite(value)) return notNumber;
        return fits(value) ? undefined : outOfRange;
      },
      ...(list && { checkRules: enumChecker(list) }),
    };
  },
};

/**
 * Returns the JSON Schema keywords for `min` and `max`. Bounds apply to a value after it is rounded to `places`, so
 * they are widened by half a unit: with `min: 1` and 2 places, the minimum is 0.995.
 *
 * A half rounds away from zero, so the widened bound itself may be invalid, and is then listed under `not`. With `min:
 * 0`, the minimum is -0.005, but that value rounds to -0.01.
 */
function jsonSchemaBounds(min: number | undefined, max: number | undefined, places: number | undefined): JsonSchema {
  const schema: JsonSchema = {};
  const excludedBounds: number[] = [];
  for (const [keyword, bound, sign] of [
    ['minimum', min, 1],
    ['maximum', max, -1],
  ] as const) {
    if (bound === undefined) continue;
    schema[keyword] = bound;
    if (places === undefined) continue;
    // `sign` turns a maximum into a minimum. `least` is then the lowest scaled integer that is within the bound.
    const nearest = scaleAndRound(sign * bound, places);
    const least = Number(`${nearest}e-${places}`) < sign * bound ? nearest + 1 : nearest;
    const widened = sign * Number(`${least * 10 - 5}e-${places + 1}`);
    schema[keyword] = widened;
    if (least <= 0) excludedBounds.push(widened);
  }
  return excludedBounds.length > 0 ? { ...schema, not: { enum: excludedBounds } } : schema;
}
