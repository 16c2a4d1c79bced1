import { expect, test } from 'vitest';
import { Document, Schema, latin1Delimiters, unicodeDelimiters } from '../../../src/index.js';
import { brief, refusal, text } from '../../support/records.js';

const definition = { name: text(1) };
const schema = new Schema(definition);

test.each(['\uf8fe', '\uf8fd', '\uf8fc'])('a string with the mark %j is not taken for one attribute', (mark) => {
  const record = `Nut${mark}40`;
  expect(schema.safeDecode(record).issues).toMatchObject([
    { code: 'invalid_encoding', message: expect.stringContaining('unicodeDelimiters') as unknown },
  ]);
  expect(refusal(() => schema.encode({ name: 'Bolt' }, { base: record }))).toEqual(['invalid_encoding']);
  for (const given of [schema, null])
    expect(refusal(() => Document.createDocumentFromRecordString(given, record).transformDocumentToRecord())).toEqual([
      'invalid_encoding',
    ]);
});

test('marks that were named, or that the record has, are believed', () => {
  const record = 'Nut\uf8fe40';
  expect([
    schema.decode(record, { delimiters: unicodeDelimiters }).name,
    schema.decode(record, { delimiters: latin1Delimiters }).name,
    new Schema(definition, { delimiters: latin1Delimiters }).decode(record).name,
    schema.decode(`${record}\xfe`).name,
    schema.decode([record]).name,
  ]).toEqual(['Nut', record, record, record, record]);
  expect(brief(schema.safeDecode('a\uf8fbb').issues)).toEqual([]);
});
