import { expect, test } from 'vitest';
import { Schema, buildQuery, compileModel, type Dialect } from '../../../src/index.js';
import { selectingStore } from '../../support/queries.js';
import { mv, text } from '../../support/records.js';

const book = new Schema({ title: { ...text(1), dictionary: 'TITLE' }, by: { ...text(2), dictionary: 'BY' } });

function modelWith(files: Record<string, Record<string, string>>, dialect: Dialect = 'qm') {
  return compileModel(selectingStore({ F: { 1: 'a' }, ...files }, dialect).store, book, 'F');
}
const search = [{ title: { $startsWith: 'a' } }, { sort: [['title', 1]] }] as const;

test.each([
  ['BY', 'D^2'],
  ['by', 'A^2'],
  ['WITH', 'I^1'],
  ['AND', 'PH^TITLE'],
  ['LIKE', 'S^2'],
  ['#', 'D^0'],
])('on QM, the item %s is refused by name', async (id, item) => {
  await expect(modelWith({ 'DICT F': { [id]: mv(item) } }).find(...search)).rejects.toThrow(
    `The dictionary item '${id}' of F hides the keyword`,
  );
});

test('a query that the item does not harm still runs', async () => {
  const dictionary = { 'DICT F': { BY: mv('D^2'), OR: mv('D^3'), WITH: mv('X^note') } };
  const answers = await Promise.all([
    modelWith(dictionary).find({ by: 'x' }, { sort: [['by', -1]] }),
    modelWith({ ...dictionary, VOC: { by: mv('K^8') } }).find(...search),
    modelWith(dictionary, 'unidata').find(...search),
  ]);
  expect(answers.map(({ length }) => length)).toEqual([1, 1, 1]);
});

test('buildQuery knows the items that its schema names', () => {
  expect(() => buildQuery(book, 'F', {}, { dialect: 'qm', sort: [['title', 1]] })).toThrow("item 'BY'");
  expect(buildQuery(book, 'F', {}, { dialect: 'qm', sort: [['by', -1]] })).toBe('select F by.dsnd BY');
  expect(buildQuery(book, 'F', {}, { sort: [['by', 1]] })).toBe('select F by BY');
});
