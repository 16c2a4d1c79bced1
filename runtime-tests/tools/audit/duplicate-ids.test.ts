import { expect, test } from 'vitest';
import { createDuplicateIdDetector } from '../../../src/tools/audit/duplicate-ids.js';
import { jsonLines, run, workspace } from '../cli/run.js';

test('only an id that came before is a duplicate, however alike the ids are', () => {
  const ids = ['', '\0', '\0\0', 'a', 'A', 'a ', '01', ...Array.from({ length: 100_000 }, (_, id) => String(id))];
  const hasHad = createDuplicateIdDetector();
  expect(ids.filter((id) => hasHad(id))).toEqual([]);
  expect(ids.filter((id) => !hasHad(id))).toEqual([]);
});

test('past its limit it keeps no more ids, and still knows the first', () => {
  const hasHad = createDuplicateIdDetector(2);
  expect(['a', 'b', 'c', 'c', 'a'].map((id) => hasHad(id))).toEqual([false, false, false, false, true]);
});

test('check warns of them once', async () => {
  const { file } = workspace();
  const records = file('r', jsonLines({ 1: 'a', 2: 'b' }) + jsonLines({ 2: 'c' }).repeat(2));
  const check = ['check', records, '--dictionary', file('d', jsonLines({ A: 'D^1' }))];
  const { status, out } = await run(check);
  expect([status, out]).toEqual([
    0,
    expect.stringMatching(/^warning: duplicate_id: .* 2 records, such as "2".*1 warning/s),
  ]);
  expect((await run([...check, '--strict'])).status).toBe(1);
});
