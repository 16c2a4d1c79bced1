import { expect, test } from 'vitest';
import { number, text } from '../../support/records.js';
import { moduleOf, run, workspace } from './run.js';

test.each([
  ['path', number(2), true],
  ['format', { ...number(1), dbFormat: 'decimal' }, true],
  ['depth', [number(1)], true],
  ['rule', { ...number(1), max: 9 }, false],
  ['type', text(1), false],
])('a failed diff points to migrate only where that rewrites records: another %s', async (_, a, helps) => {
  const { file } = workspace();
  const old = file('old.ts', moduleOf({ part: { a: number(1) } }));
  const now = file('new.ts', moduleOf({ part: { a } }));
  const { status, err } = await run(['diff', old, now]);
  expect([status, err.includes(`mvschema migrate ${old} ${now} <records>`)]).toEqual([1, helps]);
});
