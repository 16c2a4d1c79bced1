import type { Problem } from '../../base/issues/issue.js';
import { numericPattern } from './decimal.js';
import { hasOnlyKeys, isObject } from '../../base/values/guards.js';
import type { Scalar, ScalarType, SchemaTypeDefinitionBase, WithDefault } from './scalar.js';

/** A flag, stored as `1` or `0`. An empty cell reads as `false`. */
export interface SchemaTypeDefinitionBoolean
  extends Omit<SchemaTypeDefinitionBase, 'dictionaryConversion'>, WithDefault<boolean> {
  readonly type: 'boolean';
  /** `'B'` if the dictionary item has that conversion code, so that queries give it `Y` and `N`. */
  readonly dictionaryConversion?: boolean | 'B' | undefined;
  /** The stored texts, such as `{ true: 'Y', false: 'N' }`. They are read in any letter case. */
  readonly dbValues?: { readonly true: string; readonly false: string } | undefined;
}

export const booleanExpects = {
  dbValues: "two different texts without marks, such as { true: 'Y', false: 'N' }",
} as const;

const notBoolean: Problem = { code: 'invalid_type', cause: 'must be a boolean' };
const unreadable: Problem = { code: 'unreadable', cause: 'is stored as neither a number nor one of its dbValues' };

/** Normalises stored text, so that it is compared ignoring case and surrounding spaces. */
const normalize = (text: string): string => text.trim().toUpperCase();

export const booleanType: ScalarType<SchemaTypeDefinitionBoolean> = {
  expects: booleanExpects,
  findBadOption({ dbValues }) {
    if (dbValues === undefined) return undefined;
    if (!isObject(dbValues) || !hasOnlyKeys(dbValues, 'true', 'false')) return 'dbValues';
    const { true: yes, false: no } = dbValues;
    const usable =
      typeof yes === 'string' &&
      typeof no === 'string' &&
      !['', normalize(no)].includes(normalize(yes)) &&
      !/[\xfc-\xff\uf8fc-\uf8ff]/.test(yes + no);
    return usable ? undefined : 'dbValues';
  },
  create({ dbValues: { true: yes, false: no } = { true: '1', false: '0' } }): Scalar<boolean> {
    return {
      empty: false,
      jsonSchema: { type: 'boolean' },
      read(text) {
        if (text === yes || text === no) return text === yes;
        const normalized = normalize(text);
        if (normalized === normalize(yes)) return true;
        if (normalized === normalize(no) || normalized === '') return false;
        // As in BASIC, any number but zero is true.
        return numericPattern.test(normalized) ? /[1-9]/.test(normalized) : unreadable;
      },
      write: (value) => (value ? yes : no),
      checkType: (value) => (typeof value === 'boolean' ? undefined : notBoolean),
    };
  },
};
