import { expect, test } from 'vitest';
import { normalizeRecord } from '../../../src/base/record/open-record.js';
import { textFormat } from '../../../src/base/record/record-format.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { testForAffectedRecords } from '../../../src/tools/diff/affected-records.js';
import { diffSnapshots } from '../../../src/tools/diff/diff-snapshots.js';
import type { Side } from '../../../src/tools/diff/read-fields.js';
import { snapshotFileText, parseSnapshotSchemas } from '../../../src/tools/diff/snapshot-file.js';
import { snapshotOf } from '../../../src/tools/diff/snapshot.js';
import { loose } from '../../support/records.js';

/** A schema of one number, as it is read back from a snapshot file. */
function stored(members: number[] | undefined, dbDecimals = 1): Side {
  const schema = loose({ rate: { type: 'number', path: 1, dbDecimals, enum: members } });
  const text = snapshotFileText(new Map([['tax', snapshotOf(compiledSchemaOf(schema))]]));
  const snapshot = parseSnapshotSchemas(text, 'tax.json').get('tax');
  if (snapshot === undefined) throw new Error('The snapshot lost its schema.');
  return { snapshot, layout: undefined };
}

test('a snapshot keeps the members as numbers, in order', () => {
  expect(stored([100, 12.5, -1, 2, 2]).snapshot.fields.rate?.enum).toEqual([-1, 2, 12.5, 100]);
  expect(diffSnapshots(stored([1, 2]).snapshot, stored([2, 1]).snapshot)).toEqual([]);
});

test.each([
  [[0, 12.5], [0], 'data', 'Stored records with 12.5 would be refused.'],
  [[0], [0, 12.5], 'code', 'Code that reads it must now allow for 12.5.'],
  [undefined, [0], 'data', 'Stored records with another value would be refused.'],
  [[0], undefined, 'code', 'Code that reads it must now allow for any number.'],
])('from %j to %j', (before, after, severity, consequence) => {
  const findings = diffSnapshots(stored(before).snapshot, stored(after).snapshot);
  expect(findings.map((finding) => finding.severity)).toEqual([severity]);
  expect(findings[0]?.message).toContain(consequence);
});

test.each([
  ['a member goes', stored([0, 12.5]), stored([0]), ['125']],
  ["the new scale can't store an old member", stored([0, 12.5]), stored([0, 125], 0), ['7']],
])('the affected records are found when %s', (_, before, after, expected) => {
  const findings = diffSnapshots(before.snapshot, after.snapshot).filter(({ option }) => option === 'enum');
  const affected = findings.flatMap((finding) => {
    const { test: isAffected } = testForAffectedRecords(finding, before, after);
    return ['0', '125', '7'].filter((record) => isAffected('1', normalizeRecord(record, textFormat(undefined))));
  });
  expect(affected).toEqual(expected);
});
