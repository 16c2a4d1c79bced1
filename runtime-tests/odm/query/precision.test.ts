import { expect, test } from 'vitest';
import { compileModel, memoryStore } from '../../../src/index.js';
import { idsOf, part, type PartFilter } from '../../support/queries.js';
import { mv } from '../../support/records.js';

const records = {
  a: mv('^1^1250^43200^19864.43200'),
  b: mv('^2^1251^43201^19864.43201'),
  c: mv('^1.5^1250.5^43200.04^0.00000'),
  d: mv('^0^560^0^0.00000'),
};
const Part = compileModel(memoryStore({ F: records }), part, 'F');

test.each<[PartFilter, string]>([
  [{ qty: 1.5 }, 'c'],
  [{ price: 12.504 }, ''],
  [{ price: 12.505 }, 'c'],
  [{ raw: 12.505 }, 'c'],
  [{ price: { $gt: 12.505 } }, 'b'],
  [{ price: { $lt: 12.504 } }, 'a d'],
  [{ price: { $ne: 12.504 } }, 'a b c d'],
  // 5.6000000000000005, which times 100 is 560 exactly.
  [{ price: 0.8 * 7 }, ''],
  [{ price: { $lt: 0.8 * 7 } }, 'd'],
  [{ at: '12:00:00.040' }, 'c'],
  [{ at: { $gte: '12:00:00.500' } }, 'b'],
  [{ stamp: '2022-05-20T12:00:00.500' }, ''],
  [{ stamp: { $gte: '2022-05-20T12:00:00.500' } }, 'b'],
  [{ stamp: { $lt: '2022-05-20T12:00:00.500' } }, 'a c d'],
])('%j is not rounded, and selects "%s"', async (filter, ids) => {
  expect(idsOf(await Part.find(filter))).toBe(ids);
});
