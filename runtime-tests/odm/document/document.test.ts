import { expect, test } from 'vitest';
import { Document, Schema, TransformDataError, unicodeDelimiters, type MvRecord } from '../../../src/index.js';
import { rawIsVisible } from '../../support/raw-key.js';
import { loose, mv, number, refusal, text } from '../../support/records.js';

const schema = new Schema({
  name: { ...text(1), required: true, foreignKey: { file: 'NAMES', entityName: 'name' } },
  rows: [{ qty: number(3), note: text(4) }],
});

test('_raw is absent with a schema and present without', () => {
  for (const given of [schema, null]) {
    const documents = [
      Document.createDocumentFromRecordString(given, 'a'),
      Document.createSubdocumentFromRecord(given, ['a']),
      Document.createSubdocumentFromData(given, {}),
    ];
    expect(new Set(documents.flatMap(rawIsVisible))).toEqual(new Set([given === null]));
  }
});

test('dirt is listed, not thrown, and is written back', () => {
  const document = Document.createDocumentFromRecordString(schema, mv('^x^01]?'));
  expect(Object.entries(document)).toEqual([
    ['name', null],
    [
      'rows',
      [
        { qty: 1, note: null },
        { qty: null, note: null },
      ],
    ],
  ]);
  expect(document._transformationErrors).toEqual([expect.any(TransformDataError)]);
  expect(document._transformationErrors[0]).toMatchObject({
    code: 'unreadable',
    category: 'data',
    issue: { position: '3.2' },
  });
  expect(document.validate()).toEqual(new Map([['name', ["Field 'name' is required."]]]));
  expect(refusal(() => document.transformDocumentToRecord())).toEqual(['required name']);
  document.name = 'Ann';
  expect(document.transformDocumentToRecord()).toEqual(['Ann', 'x', ['01', '?']]);
  expect(document.transformDocumentToRecord({ clear: ['rows.qty'] })).toEqual(['Ann', 'x', ['01', null]]);
  expect(document.buildForeignKeyDefinitions()).toEqual([
    { filename: ['NAMES'], entityName: 'name', entityIds: ['Ann'] },
  ]);
});

test('data is copied and filled in, and kept as given until it is validated', () => {
  const data = { name: 5 as never, rows: [{ qty: 1 }] };
  const document = Document.createSubdocumentFromData(schema, data);
  document.rows.push({ qty: 2, note: null });
  expect([document.rows[0], data.rows]).toEqual([{ qty: 1, note: null }, [{ qty: 1 }]]);
  expect([...document.validate().keys()]).toEqual(['name']);
  expect([
    ...Document.createSubdocumentFromData(schema, { name: 'a', rows: [null as never] })
      .validate()
      .keys(),
  ]).toEqual(['rows.0']);
  expect(() => Document.createSubdocumentFromData(schema, [] as never)).toThrow("Option 'data' must be an object");
});

test('text that is a mark elsewhere survives nested arrays and other delimiters', () => {
  expect(Document.createSubdocumentFromRecord(schema, ['Müller']).transformDocumentToRecord()).toEqual(['Müller']);
  expect(
    Document.createDocumentFromRecordString(schema, 'Müller\uf8fex', unicodeDelimiters).transformDocumentToRecord(),
  ).toEqual(['Müller', 'x']);
});

test('without a schema, _raw is a writable copy of the record', () => {
  const record: MvRecord = ['a', ['b', ['c', null]], null];
  expect(Document.convertMvStringToArray(mv('a^b]c|^'))).toEqual(record);
  expect([Document.convertMvStringToArray(''), Document.convertMvStringToArray(mv('a|b'))]).toEqual([
    [],
    [[['a', 'b']]],
  ]);
  const document = Document.createSubdocumentFromRecord(null, record);
  document._raw[0] = 'z';
  expect([document.transformDocumentToRecord()[0], record[0]]).toEqual(['z', 'a']);
  document._raw = 5 as never;
  expect([...document.validate().keys()]).toEqual(['_raw']);
});

test.each([schema, null])('a record over a limit reads as empty, says so, and is not written', (given) => {
  const document = Document.createDocumentFromRecordString(given, mv(']').repeat(1_000_000));
  expect(document._transformationErrors.map(({ code }) => code)).toEqual(['too_large']);
  expect(refusal(() => document.transformDocumentToRecord())).toEqual(['too_large']);
});

test.each(['validate', 'constructor', '_transformationErrors'])('a field named %s is refused', (name) => {
  expect(() => Document.createSubdocumentFromData(loose({ [name]: text(1) }), {})).toThrow(
    `Field '${name}' would hide`,
  );
});
