import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { mv, number, text, loose } from '../../support/records.js';

const schema = new Schema({ name: { ...text(1), required: true }, qty: number(2) });

function setUp() {
  const store = memoryStore({ F: { clean: mv('Nut^5'), blank: mv('^5'), dirty: mv('Nut^?') } });
  return { store, Part: compileModel(store, schema, 'F', { reading: 'strict' }) };
}

test.each([
  ['blank', 'required'],
  ['dirty', 'unreadable'],
])('a strict model refuses the %s record by every route, and leaves it as it is', async (id, code) => {
  const { store, Part } = setUp();
  const [stored] = await store.read('F', [id]);
  const routes = [
    () => Part.findById(id),
    () => Part.findByIds(['clean', id]),
    () => Part.find({ _id: id }),
    () => Part.findAndCount({ _id: id }),
    () => Part.updateById(id, { qty: 1 }, { changesOnly: true }),
    () => Part.deleteById(id),
    () => Promise.resolve().then(() => new Part({ _id: id, record: stored?.record ?? '' })),
  ];
  for (const route of routes)
    await expect(route()).rejects.toMatchObject({
      filename: 'F',
      recordId: id,
      issues: [{ code }],
      message: expect.stringContaining(id) as unknown,
    });
  expect(await store.read('F', [id])).toEqual([stored]);
});

test('a replacement that would leave dirt is refused before it is written', async () => {
  const { store, Part } = setUp();
  const [stored] = await store.read('F', ['dirty']);
  const replacement = new Part({ _id: 'dirty', __v: stored?.__v, data: { name: 'Bolt' } });
  await expect(replacement.save()).rejects.toMatchObject({ issues: [{ code: 'unreadable' }] });
  expect(await replacement.save({ clear: ['qty'] })).toMatchObject({ name: 'Bolt', qty: null });
});

test('a strict model does not start with a required field empty', () => {
  expect(() => new (setUp().Part)({ _id: '1' } as never)).toThrow("Field 'name' is required.");
});

test('an unvalidated model reads anything, and no other way of reading is known', async () => {
  const { store } = setUp();
  expect(await compileModel(store, schema, 'F', { reading: 'unvalidated' }).findById('blank')).toMatchObject({
    name: null,
  });
  expect(() => compileModel(store, schema, 'F', { reading: 'loose' as never })).toThrow("Option 'reading' must be");
});

test('a strict model reads each cell once', async () => {
  let calls = 0;
  const secret = loose({ pin: { ...text(1), encrypted: true } }, { encrypt: String, decrypt: () => String(++calls) });
  const Card = compileModel(memoryStore({ F: { 1: 'x' } }), secret, 'F', { reading: 'strict' });
  await Card.findById('1');
  await Card.findById('1', { projection: ['pin'] });
  expect(calls).toBe(2);
});
