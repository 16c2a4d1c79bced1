import { expect, test } from 'vitest';
import { QueryLimitError, buildQuery, type QueryLimits } from '../../../src/index.js';
import { clauseOf, part } from '../../support/queries.js';

const sentence = 'select F with (ZIP = "éé" or ZIP = "b") by ZIP by QTY';
const within = (limits: QueryLimits) => (): string =>
  buildQuery(
    part,
    'F',
    { zip: ['éé', 'b'] },
    {
      limits,
      sort: [
        ['zip', 1],
        ['qty', 1],
      ],
    },
  );

test.each([
  ['maxSentenceLength', sentence.length + 2, 'The sentence has 55 bytes'],
  ['maxWith', 2, 'The query has 2 comparisons'],
  ['maxSort', 2, 'The query has 2 sort keys'],
  ['maxLiteralLength', 4, "Field 'zip' has a value of 4 bytes"],
])('%s allows %i, and no more', (name, most, start) => {
  expect(within({ [name]: most })()).toBe(sentence);
  expect(within({ [name]: most - 1 })).toThrow(QueryLimitError);
  expect(within({ [name]: most - 1 })).toThrow(`${start}, and the database takes at most ${most - 1} (${name}).`);
});

test('QM has limits of its own, for what would crash or abort it', () => {
  expect(() => clauseOf({ zip: '€'.repeat(667) }, 'qm')).toThrow('a value of 2001 bytes');
  expect(clauseOf({ zip: { $contains: 'z'.repeat(248) } }, 'qm')).toMatch(/like "[^"]{256}"/);
  expect(() => clauseOf({ zip: { $contains: 'z'.repeat(249) } }, 'qm')).toThrow('a pattern of 257 bytes');
  const zip = 'z'.repeat(2001);
  expect(buildQuery(part, 'F', { zip }, { dialect: 'qm', limits: { maxLiteralLength: 2001 } })).toContain(zip);
});

test('a limit that would be ignored is refused', () => {
  expect(within({ maxWidth: 1 } as never)).toThrow("Option 'maxWidth' is unknown");
  expect(within({ maxWith: NaN })).toThrow("The limit 'maxWith' must be a number");
});

test.each(['$nin', '$in'])('on QM, %s takes as many values as maxWith', (operator) => {
  const sentenceOf = (values: string[]) => (): string =>
    buildQuery(part, 'F', { sku: { [operator]: values } }, { dialect: 'qm', limits: { maxWith: 2 } });
  expect(sentenceOf(['a', 'b'])()).toContain('@ID # ""');
  expect(sentenceOf(['a', 'b', 'c'])).toThrow('The query has 3 comparisons');
});
