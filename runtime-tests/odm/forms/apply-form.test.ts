import { expect, test } from 'vitest';
import { applyForm } from '../../../src/forms.js';
import { Document } from '../../../src/index.js';
import { base, changesOf } from '../../support/edits.js';
import { issuesOf, loose, nonceCipher, number, text, refusal } from '../../support/records.js';

const posted = (form: unknown, record?: string) =>
  changesOf((found) => {
    applyForm(found, typeof form === 'string' ? new URLSearchParams(form) : (form as object));
  }, record);

test.each<[unknown, object]>([
  ['csrf=x&save.x=1&_id=2&__v=3', {}],
  ['lines.1.qty=5', { 4: '1]5]TBA' }],
  ['lines[1][qty]=5', { 4: '1]5]TBA' }],
  ['lines.1.qty=1&lines.2.qty=&lines.2.done=false&ship.zip=&sizes.1=', {}],
  ['lines.0.qty=&ship.city=', { 2: ']N/A', 4: ']01]TBA' }],
  ['ship=', { 2: ']N/A' }],
  ['lines.0.done=false&lines.1.done=false&lines.1.done=on&lines.2.done=on', { 6: '0]1]1' }],
  ['lines.0._remove=on&lines.0.qty=bad&lines.1._remove=off', { 3: 'A]B', 4: '01]TBA', 5: '200]300', 6: '1]?' }],
  ['lines.0._order=1.5&lines.1._order=', { 4: '01]1]TBA', 5: '200]100]300' }],
  ['lines.1._order=0', {}],
  ['lines.3.sku=&lines.3.done=false&lines.3._order=0&lines.4.sku=X&lines.4._remove=on&lines=', {}],
  [
    'lines.9.sku=Z&lines.5.sku=Y&lines.5.qty=',
    { 3: 'A]A]B]Y]Z', 4: '1]01]TBA]]1', 5: '100]200]300]]', 6: '1]1]?]0]0' },
  ],
  ['lines.0._remove=on&lines.3.sku=A&lines.3.done=on&lines.3._order=0', { 5: ']200]300' }],
  ['lines=', { 3: '', 4: '', 5: '', 6: '' }],
  [{ lines: { 1: { qty: 5 } } }, { 4: '1]5]TBA' }],
  ['sizes.0._remove=on&sizes.2._order=-1&sizes.3=8&sizes.4=', { 7: '007]x]8' }],
  ['sizes=7&sizes=&sizes=7', {}],
])('%j changes %j', async (form, expected) => {
  expect(await posted(form)).toEqual(expected);
});

test.each<[string, string[]]>([
  ['lines.1.qty=1,000&lines.7.qty=x', ['invalid_type lines.1.qty', 'invalid_type lines.7.qty']],
  ['lines.0.cost=1', ['invalid_type lines.0']],
  ['lines.5.skew=1', ['invalid_type lines.5']],
  ['lines.qty=1', ['invalid_type lines']],
  ['lines=A', ['invalid_type lines']],
  ['lines.0._remove=maybe&lines.1._order=first', ['invalid_type lines.0._remove', 'invalid_type lines.1._order']],
  ['lines.123456789012345.sku=A', ['out_of_range lines.123456789012345']],
  ['__proto__.x=1', ['invalid_type']],
  [`ship${'.city'.repeat(1e6)}=1`, ['invalid_type ship.city']],
  ['note=a&note=b', ['conflict note']],
  ['sizes=7', ['conflict sizes']],
])('case %# is refused, and nothing of it is applied', async (form, expected) => {
  expect(await posted(`status=S&${form}`)).toEqual(expected);
});

test('a repeated name gives a whole list, in which an item that stays keeps its text', async () => {
  const record = base.replace('7]x]007', '1]02]3');
  expect(await posted('sizes=2&sizes=4&sizes=', record)).toEqual({ 7: '02]4' });
  expect([await posted('sizes=', record), await posted({ sizes: [] }, record)]).toEqual([{ 7: '' }, { 7: '' }]);
  expect(await posted('sizes=2&sizes=x', record)).toEqual(['invalid_type sizes.1']);
});

test.each([
  ['a\r\nb\rc\nd', 'a\r\nb\r\nc\r\nd', {}],
  ['a\r\nb', 'ab', {}],
  ['\na\nb', 'a\r\nb', {}],
  ['a\r\nb', 'a\r\nc', { 8: 'a\nc' }],
  ['a\nb', 'a b', { 8: 'a b' }],
])('over the text %j, %j changes %j', async (stored, note, expected) => {
  expect(await posted({ note }, base.replace('^^', `^${stored}^`))).toEqual(expected);
});

test('what is not a form is refused', async () => {
  expect([await posted(null), await posted(new Map())]).toEqual([['invalid_type'], ['invalid_type']]);
});

test('a column may have the name of a control, and no message shows a secret', () => {
  const schema = loose(
    { rows: [{ _order: number(1), name: text(2) }], pin: { ...number(3), encrypted: true } },
    nonceCipher(),
  );
  const document = Document.createSubdocumentFromRecord(schema, [
    ['1', '2'],
    ['a', 'b'],
  ]);
  applyForm(document, { 'rows.0._order': '9' });
  expect(document.transformDocumentToRecord()).toEqual([
    ['9', '2'],
    ['a', 'b'],
  ]);
  expect(
    issuesOf(() => {
      applyForm(document, { pin: 'hunter2' });
    })[0]?.message,
  ).toBe("Field 'pin' must be a finite number (found a string).");
});

test('a blank select empties a member of its enum, but not a value that it could not show', () => {
  const schema = loose({ kinds: [{ kind: { ...text(1), enum: ['A'] } }] });
  const document = Document.createSubdocumentFromRecord(schema, [['A', 'X']]);
  applyForm(document, { 'kinds.0.kind': '', 'kinds.1.kind': '' });
  expect(document.transformDocumentToRecord({ changesOnly: true })).toEqual([[null, 'X']]);
});

test.each([{ lines: [] }, { lines: [{ sku: 'A' }, { sku: 'B' }, { sku: '' }] }, { sizes: [7, 7] }])(
  '%j may have lost rows or indexes, and is refused',
  async (form) => {
    expect(await posted(form)).toEqual([`conflict ${Object.keys(form).join()}`]);
  },
);

test('a list keeps such a value if it is untouched, and is not replaced around it', () => {
  const document = Document.createSubdocumentFromRecord(loose({ tags: [{ ...text(1), enum: ['x', 'y'] }] }), [
    ['x', 'old', 'y'],
  ]);
  const post = (tags: string[]): string[] =>
    refusal(() => {
      applyForm(document, { tags });
    });
  expect([post(['x', '', 'y']), post(['x', 'y']), post(['x']), document.tags]).toEqual([
    [],
    [],
    ['conflict tags'],
    ['x', 'old', 'y'],
  ]);
});
