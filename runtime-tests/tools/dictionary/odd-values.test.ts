import { expect, test } from 'vitest';
import { imported } from './items.js';

test.each([
  ['MD2', ['12.50', '3.00', '100'], '1250', /2 of its 3 values have a point.* reads as 0\.125\./],
  ['DT', ['19864'], '1716000000000', /look like day numbers/],
  ['D4/', ['240131'], '19864', /six digits/],
  ['MD0', ['02134', '00501'], '2134', /leading zeros/],
])('%s over %j gets a note, and keeps its type', (code, odd, sound, note) => {
  const items = { A: `D^1^${code}^^^S` };
  expect(imported(items, ...odd)).toMatchObject({
    definition: imported(items).definition,
    notes: [expect.stringMatching(note)],
  });
  expect(imported(items, sound).notes).toEqual([]);
});
