// Each shortcut must give what the full way beside it does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Issue } from '../../src/base/issues/issue.js';
import { splitRecord, joinRecord } from '../../src/base/record/cells.js';
import { normalizeRecord } from '../../src/base/record/open-record.js';
import type { Fields, ScalarField } from '../../src/definition/field-tree.js';
import { topLevel, issuePathOf } from '../../src/definition/place.js';
import { visitScalars } from '../../src/definition/visit-scalars.js';
import { startReading, readObject } from '../../src/runtime/codec/read.js';
import { writeChanges } from '../../src/runtime/codec/write-changes.js';
import { writeNewValue } from '../../src/runtime/codec/write-new.js';
import { compiledSchemaOf } from '../../src/runtime/schema/layout-of.js';
import { checkScalar } from '../../src/runtime/validation/check-scalar.js';
import { addFieldIssues, checkAndCopyValue } from '../../src/runtime/validation/check-value.js';
import { startValidation, copyValue } from '../../src/runtime/validation/copy-value.js';
import { picker, records, runs, schemas, type Generated } from '../support/arbitraries.js';

const junk = fc.constantFrom(null, undefined, '', 'a', 'ý', 7, NaN, true, '2024-02-30', [], [null], {}, new Map());

/** A value with some of its parts replaced, and the keys of some objects reversed. */
function spoil(value: unknown, roll: () => number, other: () => unknown): unknown {
  if (roll() === 0) return other();
  if (Array.isArray(value)) return value.map((item) => spoil(item, roll, other));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, part]) => [key, spoil(part, roll, other)] as const);
  return Object.fromEntries(roll() < 3 ? entries.reverse() : entries);
}

const rolls = fc.array(fc.nat(11), { minLength: 30, maxLength: 30 }).map((numbers) => {
  let used = 0;
  return () => numbers[used++ % numbers.length] ?? 0;
});

/** The last text of a cipher differs each time. */
const withoutNonces = (record: string | undefined): string | undefined => record?.replace(/\d+:/g, ':');

const stored = (generated: Generated, value: unknown): string => generated.schema.encode(value as Fields);

test('reading a plain record', () => {
  let plain = 0;
  fc.assert(
    fc.property(schemas({ overlap: true }), records, fc.boolean(), ({ schema }, found, checksRules) => {
      const layout = compiledSchemaOf(schema);
      const record = normalizeRecord(found.replace(/[\xfc\xff]/g, ''), layout.format);
      const [quick, full] = [true, false].map((mayBePlain) => {
        const issues: Issue[] = [];
        const started = startReading(layout, record, { issues, checksRules });
        const reading = { ...started, isPlain: started.isPlain && mayBePlain };
        plain += Number(reading.isPlain);
        return [readObject(reading, layout.root, topLevel), issues, reading.dirty, reading.size];
      });
      expect(quick).toStrictEqual(full);
    }),
    runs(500),
  );
  expect(plain).toBeGreaterThan(400);
});

test('validating', () => {
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(schemas(), picker, rolls, ({ schema, value }, pick, roll) => {
      const layout = compiledSchemaOf(schema);
      const run = startValidation(layout, layout.format, checkScalar);
      const issues = [] as Issue[];
      const copy = copyValue(
        run,
        layout.root,
        spoil(pick(value), roll, () => pick(junk)),
      );
      addFieldIssues(run, layout.root, copy, topLevel, issues);
      expect(run.failed === undefined).toBe(issues.length === 0);
      outcomes.add(issues.length === 0);
    }),
    runs(300),
  );
  expect(outcomes.size).toBe(2);
});

test('writing a whole column', () => {
  fc.assert(
    fc.property(schemas(), picker, ({ schema, value }, pick) => {
      const { root, format } = compiledSchemaOf(schema);
      const given = pick(value);
      // A listener has to hear of each cell, which rules the shortcut out.
      const [quick, full] = [undefined, () => undefined].map((onChange) => {
        const draft = { cells: splitRecord('', format, 0), issues: [], claims: [], onChange };
        writeNewValue(draft, root, given, topLevel);
        return [withoutNonces(joinRecord(draft.cells)), draft.issues];
      });
      expect(quick).toEqual(full);
    }),
    runs(300),
  );
});

test('laying a patch over a sound value', () => {
  fc.assert(
    fc.property(schemas(), picker, rolls, (generated, pick, roll) => {
      const layout = compiledSchemaOf(generated.schema);
      const value = generated.schema.decode(stored(generated, pick(generated.value)));
      const patch = spoil(value, roll, () => pick(junk));
      const [quick, full] = [true, false].map((isSound) => {
        const issues: Issue[] = [];
        const run = startValidation(layout, layout.format, checkScalar);
        return [checkAndCopyValue(run, layout.root, patch, issues, { value, isSound }), issues];
      });
      expect(quick).toStrictEqual(full);
    }),
    runs(300),
  );
});

test('writing one edited row without pairing the rows', () => {
  fc.assert(
    fc.property(schemas(), picker, fc.nat(), records, (generated, pick, which, found) => {
      const layout = compiledSchemaOf(generated.schema);
      const { root, format } = layout;
      const record = normalizeRecord(which % 2 ? found : stored(generated, pick(generated.value)), format);
      const [quick, full] = [undefined, new Map()].map((defaulted) => {
        const base = startReading(layout, record, {});
        const before = readObject(base, root, topLevel);
        const after = structuredClone(before);
        const cells: [ScalarField, Issue['path']][] = [];
        visitScalars(root, after, topLevel, (field, _, place) => cells.push([field, issuePathOf(field, place)]));
        const [field, path = []] = cells[which % cells.length] ?? [];
        const owner = path.slice(0, -1).reduce<object>((parent, key) => Reflect.get(parent, key) as object, after);
        const values = generated.cells.get(field?.name ?? '');
        if (values) Reflect.set(owner, path.at(-1) ?? '', fc.sample(values, { seed: which, numRuns: 1 })[0]);

        // Rows that may have had defaults are always paired.
        const draft = { cells: splitRecord(record.text, format, layout.lastAttribute), issues: [], claims: [] };
        const revision = {
          ...draft,
          onChange: undefined,
          base,
          clear: [],
          origins: undefined,
          pairs: new Map(),
          gone: [],
          added: [],
          defaulted,
          resolved: undefined,
        };
        writeChanges(revision, root, before, after, { from: topLevel, to: topLevel });
        return [withoutNonces(joinRecord(draft.cells)), draft.issues];
      });
      expect(quick).toEqual(full);
    }),
    runs(500),
  );
});
