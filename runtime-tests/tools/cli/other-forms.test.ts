import { expect, test } from 'vitest';
import { run } from './run.js';

const generate = (content: string): ReturnType<typeof run> => run(['generate', '-'], [Buffer.from(content, 'latin1')]);
const zipOf = (entry: string): string => `PK\x03\x04${'\0'.repeat(26)}${entry}`;
const tapeItems = 'NAME\xfeD\xfe1\xfe\xfbCITY\xfeD\xfe2\xfe\xfb';

test.each<[string, string, RegExp]>([
  ['an .xlsx', zipOf('[Content_Types].xml') + zipOf('xl/workbook.xml'), /workbook.*save that sheet as CSV.*@ID, TYPE/],
  ['an .ods', zipOf('mimetypeapplication/vnd.oasis.opendocument.spreadsheet'), /workbook/],
  ['an .xls', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', /workbook/],
  ['another zip', zipOf('ORDERS.jsonl'), /an archive\. Unpack/],
  ['a T-DUMP', `\xffL 01F4 10:15:02  20 MAY 2022 ORDERS\0\0${tapeItems}`, /T-DUMP.*T-LOAD.*MVSCHEMA\.EXPORT/],
  ['a T-DUMP with no label', tapeItems, /T-DUMP/],
  ['JSON with another name for the id', '{"id":"1","record":"a"}\n'.repeat(9), /no "_id"\. Rename "id" to "_id"/],
  ['JSON Lines with names of their own', '{"name":"Ann"}\n'.repeat(9), /which attribute.*MVSCHEMA\.EXPORT/],
  ['an array of one object with no "_id"', '[{"id":"1","record":"a"}]', /no "_id"\. Rename "id" to "_id"/],
  ['two lines with no "_id"', '{"record":"a"}\n'.repeat(2), /no "_id"\. Add the id/],
  ['one line with names of its own', '{"name":"Ann"}\n', /which attribute.*MVSCHEMA\.EXPORT/],
  ['JSON with no id at all', '{"record":"a"}\n'.repeat(9), /no "_id"\. Add the id/],
  ['JSON with names of its own', JSON.stringify(Array(9).fill({ name: 'Ann' })), /which attribute.*MVSCHEMA\.EXPORT/],
])('%s stops the command with one message and the way out', async (_, content, message) => {
  const { status, err } = await generate(content);
  expect([status, err.trimEnd().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});

test('one line with no "_id" among others is skipped with the same advice', async () => {
  const lines = ['{"@ID":"A","record":"D"}', '{"_id":"B","record":"D\\u00fe1"}', '{"_id":"C","record":"D\\u00fe2"}'];
  const { status, err } = await generate(lines.join('\n'));
  expect([status, err]).toEqual([1, expect.stringContaining(':1: skipped, because "_id" is missing. Rename "@ID"')]);
});
