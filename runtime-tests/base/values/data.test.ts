import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { brief, loose, mv, refusal, text } from '../../support/records.js';

const schema = new Schema({
  name: { ...text(1), dictionary: 'NAME' },
  ship: { city: text(2) },
  rows: [{ a: text(3) }],
});
const setUp = () => compileModel(memoryStore({ F: { 1: mv('Ann^Oslo'), 2: 'Bea' } }), schema, 'F');

class LibraryMap {
  readonly entries = [['name', 'Bea']];
  get = (): string => 'Bea';
  [Symbol.iterator] = () => this.entries.values();
}

describe.each<[string, never]>(
  Object.entries({
    promise: Promise.resolve({ name: 'Bea' }),
    thenable: { then: () => undefined },
    'map of another realm': runInNewContext('new Map()') as unknown,
    set: new Set(),
    date: new Date(0),
    error: new Error(),
    form: new FormData(),
    parameters: new URLSearchParams('name=Bea'),
    response: new Response('{}'),
    bytes: new Uint8Array(1),
    'boxed string': Object('Bea') as unknown,
    iterator: [{}].values(),
    "library's map": new LibraryMap(),
  }) as [string, never][],
)('a %s', (_, value) => {
  test('is not a record, a part of one or a patch', () => {
    expect(brief(schema.validate(value).issues)).toEqual(['invalid_type']);
    expect(brief(schema.partial().validate({ ship: value }).issues)).toEqual(['invalid_type ship']);
    expect(refusal(() => schema.encode({ ship: value, rows: [value] }, { base: 'Ann' }))).toEqual([
      'invalid_type ship',
      'invalid_type rows.0',
    ]);
    expect(() => schema.foreignKeys(value)).toThrow('must be an object');
  });

  test('is not data, options or a filter for a model', async () => {
    const Person = setUp();
    expect(() => new Person({ data: value })).toThrow("Option 'data' must be an object");
    expect(() => new Person(value)).toThrow('must be an object');
    await expect(Person.updateById('1', value)).rejects.toMatchObject({ issues: [{ code: 'invalid_type' }] });
    await expect(Person.find(value)).rejects.toThrow('A filter must be an object');
  });
});

test('a forgotten await is called one', () => {
  expect(schema.validate(Promise.resolve({})).issues?.[0]?.message).toBe(
    'The record must be an object (found a promise, which needs an await).',
  );
});

class Form {
  readonly #name: string = 'Bea';
  readonly [Symbol.toStringTag] = 'Form';
  get name(): string {
    return this.#name;
  }
  get isComplete(): boolean {
    return this.#name !== '';
  }
}

test('getters are data, conditions, options and definitions', async () => {
  const Person = setUp();
  const getters = <TObject extends object>(values: TObject): TObject =>
    Object.create(
      Object.defineProperties(
        {},
        Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { get: (): unknown => value }])),
      ),
    ) as TObject;
  expect((await Person.find(new Form())).map(({ _id }) => _id)).toEqual(['2']);
  expect(await Person.find({ name: getters({ $ne: 'Bea' }) })).toMatchObject([{ _id: '1' }]);
  await expect(Person.find(getters({ nmae: 'Bea' }) as never)).rejects.toThrow("Field 'nmae' can't be queried");
  expect(await new Person(getters({ _id: '3', data: new Form() })).save()).toMatchObject({ _id: '3', name: 'Bea' });
  expect(await Person.updateById('1', new Form())).toMatchObject({ name: 'Bea', ship: { city: 'Oslo' } });
  expect(loose(getters({ name: text(1) })).decode('Ann')).toEqual({ name: 'Ann' });
});

afterEach(() => vi.unstubAllGlobals());

test('a failure of the platform is not blamed on the value', () => {
  vi.stubGlobal('TextEncoder', undefined);
  expect(() => schema.encodeBytes({ name: 'é' })).toThrow(/TextEncoder is not a constructor/);
});

/** Wraps what it gives in turn, as Vue's `reactive` does. */
function reactive<TValue>(value: TValue, givesRaw = false): TValue {
  if (typeof value !== 'object' || value === null || !Object.isExtensible(value)) return value;
  return new Proxy(value, {
    get: (target, key, receiver) =>
      givesRaw && key === '__v_raw' ? target : reactive(Reflect.get(target, key, receiver), givesRaw),
  });
}

test('a schema works behind a proxy', async () => {
  const proxy = reactive(schema);
  expect(proxy.encode(proxy.decode('Ann'), { base: mv('Bo^^^x') })).toBe(mv('Ann^^^x'));
  expect(proxy.pick(['name']).partial().validate({ name: 1 }).success).toBe(false);
  expect(await compileModel(memoryStore({ F: { 1: 'Ann' } }), proxy, 'F').findById('1')).toMatchObject({ name: 'Ann' });
});

test('a model can be read behind a proxy, and says what to do to save it', async () => {
  const proxy = reactive((await setUp().findById('1')) ?? expect.unreachable());
  expect([proxy._id, proxy.name, proxy._transformationErrors.length]).toEqual(['1', 'Ann', 0]);
  await expect(proxy.save()).rejects.toThrow('on the original');
});

test("behind Vue's kind of proxy, a model saves, and its rows are still those that were read", async () => {
  const store = memoryStore({ F: { 1: mv('A]B^10]20') } });
  const Table = compileModel(store, new Schema({ rows: [{ sku: text(1), cost: text(2) }] }).omit(['rows.cost']), 'F');
  const table = reactive((await Table.findById('1')) ?? expect.unreachable(), true);
  table.rows = table.rows.filter(({ sku }) => sku !== 'A').map((row) => Object.assign(row, { sku: 'Z' }));
  await table.save();
  expect((await store.read('F', ['1']))[0]?.record).toBe(mv('Z^20'));
});
