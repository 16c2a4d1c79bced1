import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileModel, memoryStore } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';
import { idsOf, part } from '../../support/queries.js';
import { mv } from '../../support/records.js';

test('a sorted page is that part of a stable sort of the whole', async () => {
  const quantities = fc.array(fc.nat(5), { maxLength: 60, size: 'max' });
  await fc.assert(
    fc.asyncProperty(quantities, fc.nat(6), fc.nat(6), fc.constantFrom(1, -1), async (list, skip, limit, direction) => {
      const rows = list.map((qty, index) => ({ _id: `r${index}`, qty }));
      const records = Object.fromEntries(rows.map(({ _id, qty }) => [_id, mv(`^${qty}`)]));
      const Part = compileModel(memoryStore({ F: records }), part, 'F');
      const { count, documents } = await Part.findAndCount({}, { sort: [['qty', direction]], skip, limit });
      const expected = rows.sort((a, b) => (a.qty - b.qty) * direction).slice(skip, skip + limit);
      expect([count, idsOf(documents)]).toEqual([list.length, idsOf(expected)]);
    }),
    runs(300),
  );
});
