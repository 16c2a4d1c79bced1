import type { Problem } from '../../base/issues/issue.js';
import { enumChecker, isValidEnumOption } from './enum.js';
import { foreignKeyExpected, isForeignKey, type ForeignKey } from './foreign-key.js';
import { isCount, isRegExp, matcherOf } from '../../base/values/guards.js';
import type { Scalar, ScalarType, SchemaTypeDefinitionBase, WithDefault } from './scalar.js';

/** A field of text, stored as it is. */
export interface SchemaTypeDefinitionString extends SchemaTypeDefinitionBase, WithDefault<'' | (string & {})> {
  readonly type: 'string';
  /** The allowed values, which become the field's type. If it lists `''`, an empty cell reads as `''`. */
  // The literal `''` makes TypeScript keep literal types. Without it, `{ type: 'string', path: 1, enum: ['a', 'b'] }`
  // in a definition with `satisfies SchemaDefinition` would give a field of `string`, not `'a' | 'b'`.
  readonly enum?: readonly ('' | (string & {}))[] | undefined;
  /** A pattern that the value must match. */
  readonly match?: RegExp | undefined;
  /** The fewest code points. */
  readonly minLength?: number | undefined;
  /** The most code points. */
  readonly maxLength?: number | undefined;
  /** The file in which the value must be an id. */
  readonly foreignKey?: ForeignKey | undefined;
}

export const stringExpects = {
  enum: 'an array of one or more strings',
  match: 'a regular expression',
  minLength: 'a whole number from 0',
  maxLength: 'a whole number that is not below minLength',
  foreignKey: foreignKeyExpected,
} as const;

const surrogatePairs = /[\ud800-\udbff][\udc00-\udfff]/g;
const describeCharacterCount = (count: number): string => `${count} character${count === 1 ? '' : 's'}`;

const notString: Problem = { code: 'invalid_type', cause: 'must be a string' };

export const stringType: ScalarType<SchemaTypeDefinitionString> = {
  expects: stringExpects,
  findBadOption({ enum: members, match, foreignKey, minLength = 0, maxLength }) {
    if (!isCount(minLength)) return 'minLength';
    if (maxLength !== undefined && !(isCount(maxLength) && maxLength >= minLength)) return 'maxLength';
    if (members !== undefined && !isValidEnumOption('string', members)) return 'enum';
    if (match !== undefined && !isRegExp(match)) return 'match';
    return foreignKey === undefined || isForeignKey(foreignKey) ? undefined : 'foreignKey';
  },
  create({ enum: list, match, minLength = 0, maxLength = Infinity }): Scalar<string> {
    const checkEnum = list && enumChecker(list);
    const matches = match && matcherOf(match);
    const hasLengths = minLength > 0 || maxLength < Infinity;
    const empty = list?.includes('') === true ? '' : null;
    const noMatch: Problem = { code: 'no_match', cause: `must match ${String(match)}` };

    function checkRules(value: string): Problem | undefined {
      const problem = checkEnum?.(value);
      if (problem !== undefined || value === empty) return problem;
      const length = hasLengths ? value.length - (value.match(surrogatePairs)?.length ?? 0) : 0;
      if (length < minLength)
        return { code: 'too_short', cause: `must have at least ${describeCharacterCount(minLength)}` };
      if (length > maxLength)
        return { code: 'too_long', cause: `must have at most ${describeCharacterCount(maxLength)}` };
      return matches === undefined || matches(value) ? undefined : noMatch;
    }

    return {
      empty,
      jsonSchema: { type: 'string' },
      read: (text) => text,
      write: (value) => value,
      checkType: (value) => (typeof value === 'string' ? undefined : notString),
      ...((list ?? matches ?? hasLengths) && { checkRules }),
    };
  },
};
