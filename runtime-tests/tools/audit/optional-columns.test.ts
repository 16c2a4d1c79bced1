import { expect, test } from 'vitest';
import { jsonLines, run, workspace } from '../cli/run.js';
import { times } from '../dictionary/items.js';

async function audit(items: Record<string, string>, sample: string[]) {
  const { file } = workspace();
  const dictionary = file('d', jsonLines(items));
  const records = file('r', jsonLines({ ...(sample as object) }));
  const generated = await run(['generate', dictionary, '--sample', records]);
  return {
    generated,
    checked: await run(['check', records, '--dictionary', dictionary, '--sample', records, '--strict']),
  };
}
const items = { SKU: 'D^1^^^^M^L', QTY: 'D^2^^^^M^L', DISC: 'D^3^^^^M' };
const empty = times(40, 'a]b^1]2^');

test('an optional column gets a note and a warning, and is not merged', async () => {
  const { generated, checked } = await audit(items, [...empty, ...times(10, 'a]b^1]2^]5')]);
  expect(generated.err).toMatch(/^note: DISC: it lines up with L, with as many values in 10 of the 10 [^\n]*\n$/);
  expect(generated.out).toContain('\n  disc: [');
  expect(checked.out).toMatch(/parallel_attribute: Attribute 3 \('disc'\) runs parallel to 'l'/);
});

test.each([
  ['in nine records', times(9, 'a]b^1]2^]5')],
  ['with one value beside several', [...times(10, 'a]b^1]2^5'), ...times(10, 'a]b^1]2^]5')]],
])('a column that is filled %s gets neither', async (_, filled) => {
  expect(await audit(items, [...filled, ...empty])).toMatchObject({ generated: { err: '' }, checked: { status: 0 } });
});

test('associations that are kept apart pass --strict', async () => {
  const { checked } = await audit({ ...items, DISC: 'D^3^^^^M^K', WHY: 'D^4^^^^M^K' }, times(12, 'a]b^1]2^3]4^c]d'));
  expect(checked).toMatchObject({ status: 0, out: 'Checked 12 records: no issues.\n' });
});

test.each([
  ['that a sample joins', { DISC: 'D^3^^^^M', WHY: 'D^4^^^^M' }],
  ['that the dictionary joins', { DISC: 'D^3^^^^M^K', WHY: 'D^4^^^^M^K' }],
])('two optional columns %s get one note and one warning', async (_, more) => {
  const { generated, checked } = await audit({ ...items, ...more }, [...empty, ...times(10, 'a]b^1]2^3]4^c]d')]);
  expect(generated.err).toMatch(/^note: DISC, WHY: their array lines up with L, /);
  expect([checked.status, checked.out.match(/Attribute \d .* runs parallel to '\w+'/g)]).toEqual([
    1,
    [expect.stringMatching(/^Attribute 3 .* 'l'$/)],
  ]);
});

test('an optional column of an association that is kept apart is no sign', async () => {
  const apart = { ...items, DISC: 'D^3^^^^M^K', WHY: 'D^4^^^^M^K' };
  const { generated, checked } = await audit(apart, [...times(12, 'a]b^1]2^3]4^c]d'), ...times(12, 'a]b^1]2^3]4')]);
  expect([generated.err.includes('lines up'), checked.status]).toEqual([false, 0]);
});
