import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { mv, number, show, text } from '../../support/records.js';

const schema = new Schema({
  name: { ...text(1), required: true },
  cents: { ...number(2), dbDecimals: 2 },
  bin: { amount: { ...number(3), dbFormat: 'decimal' } },
  past: [number(4)],
});

function setUp(record: string) {
  const store = memoryStore({ F: { 1: mv(record) } });
  return {
    Part: compileModel(store, schema, 'F'),
    stored: async () => show((await store.read('F', ['1']))[0]?.record ?? ''),
  };
}

test.each<[string, 'cents' | 'bin.amount', number[], string]>([
  ['^10^^x', 'cents', [0.2], '^30^^x'],
  ['^^0.1', 'bin.amount', [0.2], '^^0.3'],
  ['^^-0.1', 'bin.amount', [0.07, 0.02], '^^-0.01'],
  ['', 'cents', [-0.1 - 0.2], '^-30'],
  ['^900719925474098', 'cents', [0.01], '^900719925474099'],
])('%s, with %s raised by %j, is %s', async (before, path, values, after) => {
  const { Part, stored } = setUp(before);
  await Part.increment(
    '1',
    values.map((value) => ({ path, value })),
  );
  expect(await stored()).toBe(after);
});

test('it gives the record before and after, and loses no race', async () => {
  const { Part, stored } = setUp('Nut^0');
  const results = await Promise.all(
    Array.from({ length: 40 }, () => Part.increment('1', [{ path: 'cents', value: 0.1 }])),
  );
  expect([results[0]?.originalDocument.cents, results[0]?.updatedDocument.cents, await stored()]).toEqual([
    0,
    0.1,
    'Nut^400',
  ]);
});

test.each<[string, 'cents' | 'bin.amount', number, string]>([
  ['^N/A', 'cents', 1, 'unreadable'],
  ['^12.5', 'cents', 1, 'out_of_range'],
  ['^1', 'cents', 1e15, 'out_of_range'],
  ['^^1000000000', 'bin.amount', 1e-10, 'out_of_range'],
])('%s, with %s raised by %d, is refused', async (before, path, value, code) => {
  const { Part, stored } = setUp(before);
  await expect(Part.increment('1', [{ path, value }])).rejects.toMatchObject({ recordId: '1', issues: [{ code }] });
  expect(await stored()).toBe(before);
});

test('it needs a record, a number field outside arrays, and a number', async () => {
  const { Part } = setUp('');
  await expect(Part.increment('2', [{ path: 'cents', value: 1 }])).rejects.toMatchObject({ code: 'record_not_found' });
  for (const path of ['name', 'past', 'none'] as never[])
    await expect(Part.increment('1', [{ path, value: 1 }])).rejects.toThrow("can't be incremented");
  await expect(Part.increment('1', [{ path: 'cents', value: NaN }])).rejects.toThrow('finite number');
});
