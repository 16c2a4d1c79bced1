import fc from 'fast-check';
import { expect, test } from 'vitest';
import { charsetOf } from '../../../src/base/record/charset.js';
import { textFormat } from '../../../src/base/record/record-format.js';
import { storeTraitsFor } from '../../../src/drivers/qm/store-traits.js';
import {
  buildQuery,
  compileModel,
  count,
  iterate,
  memoryStore,
  type Dialect,
  type RecordStore,
} from '../../../src/index.js';
import { dialects } from '../../../src/odm/query/dialect.js';
import { parseQuery } from '../../../src/odm/query/parse-query.js';
import { splitIntoSentenceAndRemainder } from '../../../src/odm/query/sentence/plan.js';
import { predicateOf } from '../../../src/odm/query/scan.js';
import { toSentence } from '../../../src/odm/query/sentence/sentence.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { runs } from '../../support/arbitraries.js';
import { clauseIn, clauseOf, idsOf, part, selectingStore, type PartFilter } from '../../support/queries.js';
import { mv } from '../../support/records.js';

const stored = {
  a: "O'Brien^7^^^^^^VIP",
  b: 'McKay^007^^^^^^HOLD',
  c: 'MCKAY^8^^^^^^VIP]HOLD',
  d: `Émile "Bo" d'Or^^^^^^^HOLD]DEAD`,
  e: 'Straße',
  f: 'two\nlines^^^^^^^hold]',
};
const files = { F: Object.fromEntries(Object.entries(stored).map(([id, record]) => [id, mv(record)])) };

test.each<[PartFilter, string]>([
  [{ tags: { $none: ['HOLD', 'DEAD'] } }, 'a e f'],
  [{ tags: { $none: [null, 'DEAD'] } }, 'a b c'],
  [{ tags: { $none: ['hold'], $ignoreCase: true } }, 'a e'],
  [{ tags: { $nin: ['HOLD', 'DEAD'] } }, 'a c e f'],
  [{ tags: { $nin: ['hold', 'vip', null], $ignoreCase: true } }, 'd'],
  [{ qty: { $none: [7, null] } }, 'c'],
  [{ zip: { $eq: 'mckay', $ignoreCase: true } }, 'b c'],
  [{ zip: { $ne: 'mckay', $contains: 'e', $ignoreCase: true } }, 'a d e f'],
  [{ zip: { $in: ['STRASSE', "o'brien"], $ignoreCase: true } }, 'a e'],
  [{ zip: { $startsWith: 'é', $endsWith: "'or", $ignoreCase: true } }, 'd'],
  [{ _id: { $eq: 'A', $ignoreCase: true } }, 'a'],
  [{ zip: { $startsWith: "O'", $ignoreCase: false } }, 'a'],
  [{ zip: { $gt: `t"'` } }, 'd f'],
  [{ $or: [{ zip: `Émile "Bo" d'Or` }, { zip: { $contains: '\n' } }, { qty: 8 }] }, 'c d f'],
  [{ zip: mv('McKay^007') }, ''],
])('%j selects "%s", from a scan and from a database that selects too many', async (filter, ids) => {
  const all = ids.split(' ').filter(Boolean);
  for (const store of [memoryStore(files), selectingStore(files, 'universe').store]) {
    const Part = compileModel(store, part, 'F');
    const streamed = [];
    for await (const each of iterate(Part, filter)) streamed.push(each);
    expect([idsOf(await Part.find(filter)), idsOf(streamed), await count(Part, filter)]).toEqual([
      ids,
      ids,
      all.length,
    ]);
    const page = await Part.findAndCount(filter, { skip: 1, limit: 1 });
    expect([idsOf(page.documents), page.count]).toEqual([all[1] ?? '', all.length]);
  }
});

async function clauseSent(filter: PartFilter, dialect?: Dialect, more: Partial<RecordStore> = {}): Promise<string> {
  const { store, requests } = selectingStore({ 'DICT F': { ZIP: mv('D^1^^^9L^S') } }, dialect);
  await compileModel({ ...store, ...more }, part, 'F').find(filter);
  return clauseIn(String(requests[0]?.sentence));
}

test.each<[PartFilter, string]>([
  [{ zip: { $startsWith: "O'" } }, `ZIP like "'O'..."`],
  [{ zip: `a"bb'ccc<<d` }, `(ZIP like "'a'..." and ZIP like "...'ccc'..." and ZIP like "...'d'")`],
  [{ zip: { $contains: "'" }, qty: 1 }, 'QTY = "1"'],
  [{ zip: { $startsWith: "o'", $ignoreCase: true } }, `(ZIP like "'O'..." or ZIP like "'o'...")`],
  // The stored text may start with ß.
  [{ zip: { $startsWith: 'ssk', $ignoreCase: true } }, `(ZIP like "...'K'..." or ZIP like "...'k'...")`],
  [{ tags: { $none: ['A', '^'] } }, 'TAGS # "A"'],
  [{ tags: { $none: [] }, price: { $none: [0.1 + 0.2] } }, ''],
])('for %j, the database selects by %s', async (filter, clause) => {
  expect(await clauseSent(filter)).toBe(clause);
});

test('on QM, an index may serve what is left of a text, and $none needs no model', async () => {
  expect(await clauseSent({ zip: { $startsWith: "O'" } }, 'qm')).toMatch(/^\(ZIP like "'O'..." and @ID/);
  expect(await clauseSent({ zip: { $eq: 'ann', $ignoreCase: true } }, 'qm')).toMatch(
    /^\(@ID # "" and \(UPCASE.* = "ANN" or/,
  );
  expect(clauseOf({ tags: { $none: ['A', '7'] } }, 'qm')).toBe(
    `(@ID # "" and every <8> # "A" and every <8> unlike "'7'")`,
  );
});

test('text that is too long, or that the store can not send, is left to the model', async () => {
  const fragment = 'z'.repeat(48);
  expect(await clauseSent({ tags: { $contains: 'z'.repeat(249) } }, 'qm')).toContain(`like "...'${fragment}'..."`);
  expect(await clauseSent({ zip: 'z'.repeat(999), qty: 1 }, 'unidata', { limits: { maxSentenceLength: 500 } })).toBe(
    'QTY = "1"',
  );
  const inAnyCase = { zip: { $eq: 'abc', $ignoreCase: true }, qty: 1 };
  expect(await clauseSent(inAnyCase, 'unidata', { limits: { maxWith: 2 } })).toBe('QTY = "1"');
  expect(await clauseSent({ tags: 'coût' }, 'qm', storeTraitsFor(charsetOf('latin1')) as object)).toContain(
    `<8> like "'co'..."`,
  );
  expect(await clauseSent({ tags: 'coût' }, 'qm', storeTraitsFor(charsetOf('utf-8')) as object)).toContain(
    '<8> = "coût"',
  );
});

test('a virtual item in an $or with such a test is put to the database on its own', async () => {
  const { store, requests } = selectingStore(files);
  const select: typeof store.select = async (request) => {
    const { records } = await store.select(request);
    const selected = records.filter(({ _id }) => clauseIn(request.sentence) !== 'SKU = "x"' || _id === 'b');
    return { count: selected.length, records: selected };
  };
  const filter = { $or: [{ tags: { $none: ['HOLD', null] } }, { sku: 'x' }] };
  expect(idsOf(await compileModel({ ...store, select }, part, 'F').find(filter))).toBe('a b');
  expect(requests).toHaveLength(2);
});

test.each<[unknown, string]>([
  [{ zip: { $gt: 'a', $ignoreCase: true } }, "$ignoreCase can't be beside the range $gt"],
  [{ qty: { $eq: 1, $ignoreCase: true } }, '$ignoreCase is for strings only'],
  [{ zip: { $eq: 'a', $ignoreCase: 'false' } }, '$ignoreCase must be true or false'],
  [{ zip: { $ignoreCase: true } }, 'no operator'],
  [{ zip: { $none: 'a' } }, '$none must be a list'],
  [{ qty: { $none: ['1'] } }, "Field 'qty' has a bad condition"],
  [{ sku: { $eq: 'a', $ignoreCase: true } }, "Field 'sku' is computed by the database, which can't ignore case"],
  [{ sku: { $none: ['a'] } }, "Field 'sku' is computed by the database, which has no $none"],
  [{ sku: { $startsWith: "O'" } }, "Field 'sku' has a value that can't be quoted"],
])('a model refuses %j', async (filter, message) => {
  await expect(clauseSent(filter as never)).rejects.toThrow(message);
});

test('buildQuery gives the sentences that exist, and refuses the others', () => {
  expect(clauseOf({ zip: { $none: ['a', 'b'] } })).toBe('(ZIP # "a" and ZIP # "b")');
  expect(clauseOf({ tags: { $nin: ['a', 'b'] } })).toBe('(TAGS # "a" and TAGS # "b")');
  expect(() => clauseOf({ tags: { $none: ['a'] } })).toThrow("Field 'tags' has $none, which this sentence can't say");
  expect(() => buildQuery(part, 'F', { zip: { $eq: 'a', $ignoreCase: true } }, { dialect: 'qm' })).toThrow(
    "Field 'zip' has $ignoreCase",
  );
});

test('any search has a sentence in every dialect, which loses no record that meets it', () => {
  const unit = fc.constantFrom(...Array.from(`sSßſiIıfFﬁtnŉʼé7 '"<[]^\n😀`));
  const text = fc.string({ unit, maxLength: 3 });
  const operator = fc.constantFrom('$eq', '$ne', '$in', '$nin', '$none', '$contains', '$startsWith', '$endsWith');
  const format = textFormat();
  const capacity = { rules: dialects.universe, anyMark: format.anyMark, longestLiteral: Infinity, canSend: () => true };
  let met = 0;
  fc.assert(
    fc.property(fc.tuple(text, text, text), operator, fc.boolean(), ([before, core, after], name, $ignoreCase) => {
      // The search is for a part of a stored value, so that it is often met.
      const wanted = $ignoreCase ? core.toUpperCase() : core;
      const value = /^\$(?:n?in|none)$/.test(name) ? [wanted, before] : wanted;
      const query = parseQuery(compiledSchemaOf(part), { tags: { [name]: value, $ignoreCase } });
      for (const dialect of ['unidata', 'universe', 'jbase', 'qm'] as const) toSentence('F', query, { dialect });
      const { inSentence: said } = splitIntoSentenceAndRemainder(query.where, capacity, new Map(), 'narrow');
      for (const cell of [core, before + core, core + after, before + core + after, core + format.vm + after]) {
        const row = { _id: '1', record: format.am.repeat(7) + cell };
        if (!predicateOf(query.where, format)(row)) continue;
        met++;
        expect(predicateOf(said, format)(row)).toBe(true);
      }
    }),
    runs(1000),
  );
  expect(met).toBeGreaterThan(1000);
});

test('text with a NUL is left to the model, since a pattern would stop at it', async () => {
  const { store, requests } = selectingStore({ F: { a: 'ab\0cd', b: 'ab' } }, 'qm');
  expect(idsOf(await compileModel(store, part, 'F').find({ zip: 'ab\0cd' }))).toBe('a');
  expect(requests.map(({ sentence }) => sentence)).toEqual(['select F']);
});
