import { checkOptionNames } from '../../../base/issues/check-options.js';
import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { QueryLimitError } from '../../../base/issues/store-errors.js';
import type { DialectRules, QueryLimits } from '../dialect.js';

const names = ['maxSentenceLength', 'maxWith', 'maxSort', 'maxLiteralLength'] as const;

type LimitName = (typeof names)[number] | 'maxPatternLength';

/**
 * Throws `QueryLimitError` if `found` is over the named limit. The message starts with `what`, `found` and `unit`, as
 * in "The query has 40 sort keys".
 */
type CheckLimit = (name: LimitName, found: number, what: string, unit: string) => void;

export const byteLength = (text: string): number => new TextEncoder().encode(text).length;

/** Returns a function that checks a count against a limit. A limit in `given` replaces the dialect's default. */
export function limitChecker(rules: DialectRules, given: QueryLimits = {}): CheckLimit {
  checkOptionNames(given, names);
  for (const name of names) {
    const most: unknown = given[name];
    if (most !== undefined && !(typeof most === 'number' && most >= 0))
      refuse(`The limit '${name}' must be a number from 0 (found ${describeValue(most)}).`);
  }
  return (name, found, what, unit) => {
    const isPattern = name === 'maxPatternLength';
    const most = isPattern ? rules[name] : (given[name] ?? rules.limits?.[name]);
    if (most === undefined || found <= most) return;
    throw new QueryLimitError(
      `${what} ${found} ${unit}, and the database takes at most ${most}${isPattern ? '' : ` (${name})`}. The query was not sent.`,
    );
  };
}
