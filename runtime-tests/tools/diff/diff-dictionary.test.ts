import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importDictionary } from '../../../src/dictionary.js';
import { withDetectedMarks } from '../../../src/tools/dictionary/items/items.js';
import { readDictionaryFacts } from '../../../src/tools/diff/dictionary-facts.js';
import { diffDictionary, type DictionaryDiff } from '../../../src/tools/diff/diff-dictionary.js';
import { snapshotOf } from '../../../src/tools/diff/snapshot.js';
import type { Schema } from '../../../src/index.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { field, itemsOf, times } from '../dictionary/items.js';
import { runs } from '../../support/arbitraries.js';
import { loose } from '../../support/records.js';

const compare = (schema: Schema, items: Record<string, string>, isExact = false): DictionaryDiff =>
  diffDictionary(
    snapshotOf(compiledSchemaOf(schema)),
    readDictionaryFacts(withDetectedMarks(itemsOf(items), 'item', [])),
    isExact,
  );
const brief = (schema: Schema, items: Record<string, string>): string =>
  compare(schema, items)
    .findings.map(({ severity, code, field: name }) => `${severity} ${code.replace('_changed', '')} ${name}`)
    .join(', ');

const money = { type: 'number', dbDecimals: 2 };
const date = { type: 'ISOCalendarDate' };

test.each<[object, Record<string, string>, string]>([
  [money, { X: 'D^1^MR2,$' }, ''],
  [money, { X: 'D^2^MD2' }, 'data path x'],
  [money, { X: 'D^1^MD3' }, 'data conversion x'],
  [money, { X: 'D^1^MD20' }, 'data conversion x'],
  [money, { X: 'D^1' }, 'data conversion x'],
  [money, { X: 'D^1', PRICE: 'D^1^MD2' }, ''],
  [{ ...money, dictionaryConversion: false }, { X: 'D^1' }, ''],
  [{ ...money, dictionaryConversion: false }, { X: 'D^1', PRICE: 'D^1^MD3' }, 'data conversion x'],
  [money, { X: 'D^1^MD2', A: 'D^1^MD3', B: 'D^1^MD3' }, ''],
  [{ type: 'number' }, { X: 'D^1^MD2' }, 'data conversion x'],
  [{ type: 'number', dbFormat: 'decimal' }, { X: 'D^1^MD2' }, 'data conversion x'],
  [{ type: 'number', dbFormat: 'decimal' }, { X: 'D^1^MD2P' }, 'safe conversion x'],
  [{ type: 'number', dbFormat: 'decimal' }, { X: 'D^1^MD2', Y: 'D^1^MD2P' }, 'safe conversion x'],
  [{ type: 'number', dbFormat: 'decimal' }, { X: 'D^1^MD2', Y: 'D^2^MD2P' }, 'data conversion x'],
  [{ type: 'number', dbFormat: 'decimal' }, { X: 'D^1^MD0' }, 'safe conversion x'],
  [date, { X: 'D^1^MTS' }, 'data conversion x'],
  [{ ...date, dbFormat: 'YYYYMMDD' }, { X: 'D^1' }, ''],
  [{ ...date, dbFormat: 'YYYYMMDD' }, { X: 'D^1^D4/' }, 'data conversion x'],
  [{ type: 'boolean' }, { X: 'D^1' }, ''],
  [{}, { X: 'D^1^D4/' }, 'safe conversion x'],
  [{}, { X: 'D^1^^^^M' }, 'data depth x'],
  [{}, { X: 'A^1' }, ''],
  [{}, { X: 'A^1^^D;2', Y: 'A^2' }, 'data depth x'],
  [{ path: '1.2' }, { X: 'D^1^^^^M' }, ''],
  [{ path: '1.2' }, { X: 'A^0^^^^^^TF;X3;;1' }, 'data path x'],
  [{}, { X: 'I^Y' }, 'safe item_computed x'],
  [{}, { Y: 'D^1' }, 'code item_missing x'],
])('%o against %o', (options, items, expected) => {
  expect(brief(loose({ x: field(1, 'X', options) }), items)).toBe(expected);
});

test('a list is more cautious than a single value, and is less than subvalues', () => {
  const list = loose({ x: [field(1, 'X')] });
  expect(['D^1^^^^S', 'A^1', 'D^1^^^^MS'].map((X) => brief(list, { X }))).toEqual(['safe depth x', '', 'data depth x']);
});

test('a key of dictionaries needs its item, of whatever kind', () => {
  const schema = loose({}, { dictionaries: { a: 'NO', b: { type: 'number', dictionary: 'TOTAL' }, c: '@ID' } });
  expect(brief(schema, { NO: 'D^0' })).toBe('code item_missing b');
});

const lines = loose({ lines: [{ a: field(1, 'A'), b: field(2, 'B'), c: field(3, 'C') }], pay: [{ d: field(4, 'D') }] });
const items = { A: 'D^1^^^^M^LINES', B: 'D^2^^^^M^LINES', C: 'D^3^^^^M^LINES', D: 'D^4^^^^M^PAY' };

test.each([
  [{}, ''],
  [{ C: 'D^3^^^^M^PAY' }, 'data association lines.c'],
  [{ D: 'D^4^^^^M^LINES' }, 'data association pay.d'],
  [{ C: 'D^3^^^^M^OTHER' }, 'data association lines.c'],
  [{ C: 'D^3^^^^M' }, 'safe association lines.c'],
  [{ C: 'D^5^^^^M^LINES' }, 'data path lines.c'],
  [{ E: 'D^5^^^^M^LINES' }, 'data association_unmapped lines'],
])('associations, with %o', (changed, expected) => {
  expect(brief(lines, { ...items, ...changed })).toBe(expected);
});

test('a hidden column is still a column', () => {
  expect(brief(lines.omit(['lines.c'] as never), items)).toBe('');
});

test('whatever generate makes of a dictionary passes against it', () => {
  const pick = (...choices: string[]): fc.Arbitrary<string> => fc.constantFrom(...choices);
  const at = pick('0', '1', '2', '3', '4', '5');
  const code = pick('', '', 'MD0', 'MD2', 'MD2P', 'MD3', 'D4/', 'DT', 'MTS', 'B', 'MCU', 'TF;X2;;3', 'TF;X;;2', 'G0*1');
  const none = pick('');
  const depth = pick('', 'S', 'M', 'MS');
  const item = fc.oneof(
    fc.tuple(pick('D', 'D', 'I'), at, code, none, pick('5L', '5R'), depth, pick('', 'P', 'Q')),
    fc.tuple(pick('A', 'S', 'X'), at, none, pick('', 'C;2;3', 'D;1', 'D;4'), none, none, code, code, pick('L', 'R')),
    fc.tuple(pick('PH'), pick('A B', 'C D E')),
  );
  const cell = pick('', '7', '1.5', 'x', '1]2', '1]2]3', '1|2]3');
  fc.assert(
    fc.property(
      fc.dictionary(
        pick('A', 'B', 'C', 'D', 'E', 'F1', 'P', 'Q'),
        item.map((parts) => parts.join('^')),
        { minKeys: 3 },
      ),
      fc.array(fc.array(cell, { minLength: 4, maxLength: 6 }), { maxLength: 2 }),
      fc.boolean(),
      (given, rows, guess) => {
        const sample = itemsOf({ ...(rows.flatMap((cells) => times(11, cells.join('^'))) as object) });
        const { definition, dictionaries, notes } = importDictionary(itemsOf(given), { sample, guess, file: 'F' });
        // There the schema follows the records, and truly differs from the dictionary.
        fc.pre(!notes.some((note) => note.startsWith('Skipped') && note.includes('different counts of values')));
        const isPlain = rows.length === 0 && !guess;
        const { findings } = compare(loose(definition, { dictionaries }), given, isPlain);
        expect(findings.filter(({ severity }) => severity !== 'safe')).toEqual([]);
      },
    ),
    runs(500),
  );
});

test('a schema that leaves out a phrase which its sample contradicts differs from the dictionary', () => {
  const items = { C: 'D^2^^^5L^M', D: 'D^5^^^5L^M', A: 'PH^C D' };
  const { definition } = importDictionary(itemsOf(items), {
    sample: itemsOf({ ...(times(11, '^1^^^1]2') as object) }),
  });
  expect(brief(loose(definition), items)).toBe('data association d');
});
