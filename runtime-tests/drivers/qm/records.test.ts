import { expect, test } from 'vitest';
import { fakeQm } from '../../support/fake-qm.js';
import { versionOf } from '../../support/stores.js';

test.each([
  [Infinity, undefined, true],
  [13, undefined, true],
  [Infinity, String, false],
])(
  'reads are sent ahead unless the file has a trigger, and each gets its own answer (%#)',
  async (chunkSize, trigger, isAhead) => {
    const qm = Object.assign(await fakeQm({ F: { a: 'one', b: '', c: 'three' } }, { F: trigger ? { trigger } : {} }), {
      chunkSize,
    });
    const found = await (await qm.connect()).read('F', ['c', '', 'x', 'b', 'z'.repeat(64), 'z'.repeat(100), 'a', 'c']);
    expect(found.map((stored) => stored?.record)).toEqual([
      'three',
      undefined,
      undefined,
      '',
      undefined,
      undefined,
      'one',
      'three',
    ]);
    expect(qm.sentAhead > 0).toBe(isAhead);
  },
);

test('a write or a delete frees its own lock, so only one that changes nothing sends a release', async () => {
  const qm = await fakeQm({ F: { a: 'old' } });
  const store = await qm.connect();
  const version = await versionOf(store, 'F', 'a');
  qm.requests.length = 0;
  const saved = await store.write('F', 'a', 'new', version);
  await store.write('F', 'a', 'new', saved.__v);
  await store.delete('F', 'a');
  expect([qm.requests.map(([message]) => message), qm.locks.size]).toEqual([[9, 16, 9, 15, 9, 18], 0]);
});
