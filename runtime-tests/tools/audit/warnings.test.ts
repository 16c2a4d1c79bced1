import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mappedAttributesAndArrays } from '../../../src/tools/audit/mapping.js';
import { createAudit, type Warning } from '../../../src/tools/audit/warnings.js';
import { latin1Delimiters, unicodeDelimiters } from '../../../src/index.js';
import { times } from '../dictionary/items.js';
import { records, runs } from '../../support/arbitraries.js';
import { loose, mv, number, text } from '../../support/records.js';

/** `^`, `]` and `|` are Unicode marks if `isUnicode`, which leaves þ and ý to be letters. */
function audit(definition: object, sample: string[], isUnicode = false): Warning[] {
  const schema = loose(definition);
  const delimiters = isUnicode ? unicodeDelimiters : latin1Delimiters;
  const watcher = createAudit(mappedAttributesAndArrays(schema));
  for (const [index, shown] of sample.entries()) {
    const record = isUnicode ? shown.replaceAll('^', delimiters.am).replaceAll(']', delimiters.vm) : mv(shown);
    watcher.add({ _id: String(index), record, delimiters }, !schema.safeDecode(record, { delimiters }).success);
  }
  return watcher.warnings();
}
const brief = (warnings: Warning[]): string[] =>
  warnings.map(({ code, attribute, field }) => [code, attribute, field].filter(Boolean).join(' '));

test('a hidden column is mapped and is a column of its array, and no warning names it', () => {
  const whole = loose({ lines: [{ sku: text(1), cost: text(2) }], secrets: [text(3)], ssn: text(4), tags: [text(5)] });
  const watcher = createAudit(mappedAttributesAndArrays(whole.omit(['lines.cost', 'secrets', 'ssn'] as never)));
  for (const [id, record] of times(12, mv('a]b^1]2^x]y^123^t]u')).entries())
    watcher.add({ _id: String(id), record, delimiters: latin1Delimiters }, false);
  expect(brief(watcher.warnings())).toEqual(['parallel_attribute 3 lines', 'parallel_attribute 5 lines']);
  expect(JSON.stringify(watcher.warnings())).not.toMatch(/cost|secrets|ssn/);
});

test('an unmapped attribute is one with data, not with marks or a null', () => {
  const warnings = audit({ a: text(1), b: text('2.2') }, ['a^b^]|^\udc80', 'a^b^^^x', 'a^^^^y']);
  expect(brief(warnings)).toEqual(['unmapped_attribute 5']);
  expect(warnings[0]?.message).toContain('2 records, such as "1"');
  expect(audit({ a: text(1) }, [`${'^'.repeat(70_000)}x`])[0]?.message).toContain('65536 or a later one');
});

const rows = { sku: text(1), qty: text(2) };
test.each<[string, object, string, string[]]>([
  ['an unmapped attribute', { lines: [rows] }, 'a]b^1]2^3]4', ['parallel_attribute 3 lines', 'unmapped_attribute 3']],
  [
    'another array',
    { prices: [text(3)], order: { lines: [rows] } },
    'a]b^1]2^3]4',
    ['parallel_attribute 3 order.lines'],
  ],
  ['two plain arrays', { a: [text(1)], b: [text(2)] }, 'a]b^1]2', ['parallel_attribute 2 a']],
  ['subvalues', { lines: [{ a: [text(1)], b: [text(2)] }] }, 'a|b^1|2', ['parallel_attribute 2 lines.a']],
  ['columns', { lines: [{ lots: [rows] }] }, 'a|b]c^1|2]3', []],
  ['another count', { lines: [rows], c: [text(3)] }, 'a]b^1]2^3]4]5', []],
  ['no array', { a: text('1.1'), b: text('2.1') }, 'a]b^1]2', []],
])('parallel, with %s', (_, definition, record, expected) => {
  expect(brief(audit(definition, times(10, record)))).toEqual(expected);
  expect(brief(audit(definition, times(9, record))).join()).not.toContain('parallel');
});

const person = { name: text(1), born: [{ type: 'ISOCalendarDate', path: 2 }], town: text(3), age: number(4) };
const suspicions = (sample: string[], isUnicode?: boolean): string[] =>
  audit(person, sample, isUnicode).flatMap(({ code, message }) => (code === 'suspect_export' ? message : []));

test.each<[string[], string, boolean?]>([
  [['Ann\ufffd1\ufffdOslo'], 'U+FFFD'],
  [['Ann^1ï¿½2'], 'U+FFFD'],
  [['Ann^1?2'], 'replaced by another character'],
  [['AnnÃ¾1Ã¾Oslo'], 'saved as UTF-8 text'],
  [['Ann^1ý2'], 'saved as UTF-8 text', true],
  [['RenÃ©^1]2'], 'read as single bytes'],
  [['Oâ€™Neil^1]2'], 'read as single bytes'],
  [['Ann^1^Oslo^5', 'Bo^and Cy^1^Oslo^5'], 'shifted at or before attribute 2, in the record "1"'],
  [times(3, 'Bo^and^Cy^1^Oslo^5'), 'shifted at or before attribute 2, in 3 records'],
  [['Ann,1,Oslo', 'Bo'], 'No record has a mark'],
])('%j is suspect', (sample, cause, isUnicode) => {
  expect(suspicions(sample, isUnicode)).toEqual([expect.stringContaining(cause)]);
});

test.each<[string, string[], boolean?]>([
  ['letters that are marks elsewhere', ['Nový Týn^1^Þórshöfn þar', 'Müller^1'], true],
  ['single-byte text', ['CAFÉ\x94 à São^1', 'Ã\xa0 é^1']],
  ['a stand-in beside real value marks', ['Ann^1?2', 'Bo^1]2']],
  ['a bad date', ['Ann^1^Oslo^5', 'Bo^N/A^Oslo^5']],
  ['a bad date before unmapped data', ['Ann^1^Oslo^5^6^7', 'Bo^N/A^Oslo^5^6^7']],
  ['an export that keeps line feeds', ['A\nB^1^Oslo^5', 'Bo^and Cy^1^Oslo^5']],
  ['one record with no mark', ['Ann', 'Bo^1']],
])('%s: not suspect', (_, sample, isUnicode) => {
  expect(suspicions(sample, isUnicode)).toEqual([]);
});

test('any records give the parallel and unmapped attributes that plain counting finds', () => {
  const sample = fc.array(fc.tuple(records, fc.constantFrom(1, 10, 30)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(sample, (groups) => {
      const all = groups.flatMap(([record, count]) => times(count, record));
      const split = all.map((record) => record.split('\xfe'));
      const count = (record: string[], at: number): number => (record[at - 1] ?? '').split('\xfd').length;
      const filled = Array.from({ length: 61 }, (_, index) => index + 2).filter((at) =>
        split.some((record) => /[^\xfc\xfd]/.test(record[at - 1] ?? '')),
      );
      const parallel = filled.filter((at) => {
        const either = split.filter((record) => count(record, 1) > 1 || count(record, at) > 1);
        return [either, either.filter((record) => (record[at - 1] ?? '') !== '')].some(
          (compared) =>
            compared.length >= 10 &&
            compared.filter((record) => count(record, 1) === count(record, at)).length >= compared.length * 0.95,
        );
      });
      expect(brief(audit({ a: [number(1)] }, all).filter(({ code }) => code !== 'suspect_export'))).toEqual([
        ...parallel.map((at) => `parallel_attribute ${at} a`),
        ...filled.map((at) => `unmapped_attribute ${at}`),
      ]);
    }),
    runs(300),
  );
});
