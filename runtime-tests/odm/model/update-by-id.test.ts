import { expect, test, vi } from 'vitest';
import {
  RecordNotFoundError,
  RecordVersionError,
  Schema,
  compileModel,
  memoryStore,
  type RecordStore,
} from '../../../src/index.js';
import { loose, mv, number, show, text } from '../../support/records.js';

const item = { file: 'ITEMS', entityName: 'item' };
const schema = new Schema(
  { name: text(1), limit: number(2), skus: [{ ...text(3), foreignKey: item }] },
  { idMatch: /^\d+$/, idForeignKey: { splitCharacter: '*', 1: item } },
);

function setUp() {
  const store = memoryStore({ F: { 1: mv('Ann^?^^x'), 'old*X': mv('Bo^1^GONE') }, ITEMS: { A: '' } });
  const stored = async (id = '1'): Promise<string> => show((await store.read('F', [id]))[0]?.record ?? 'none');
  return { store, stored, Customer: compileModel(store, schema, 'F') };
}

test('it patches, and gives what was stored', async () => {
  const { Customer, stored } = setUp();
  const saved = await Customer.updateById('1', { name: 'Bea' });
  expect([saved.name, await stored()]).toEqual(['Bea', 'Bea^?^^x']);
  await Customer.updateById('1', {}, { version: saved.__v, clear: ['limit'] });
  expect(await stored()).toBe('Bea^^^x');
  await expect(Customer.updateById('1', { name: 'Cy' }, { version: saved.__v })).rejects.toMatchObject({
    reason: 'stale',
  });
  await expect(Customer.updateById('2', {}, { version: '1' })).rejects.toThrow(RecordNotFoundError);
});

test('fifty patches of different fields at once all count', async () => {
  const names = Array.from({ length: 50 }, (_, index) => `f${index}`);
  const store = memoryStore({ F: { 1: '' } });
  const Wide = compileModel(store, loose(Object.fromEntries(names.map((name, index) => [name, text(index + 1)]))), 'F');
  await Promise.all(names.map((name) => Wide.updateById('1', { [name]: name })));
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe(names.join('^'));
});

test('it gives up a race that it always loses, and does not retry a version that was named', async () => {
  const { store, Customer } = setUp();
  vi.spyOn(Math, 'random').mockReturnValue(0);
  const write = vi
    .spyOn(store, 'write')
    .mockRejectedValue(new RecordVersionError({ filename: 'F', recordId: '1', reason: 'stale' }));
  await expect(Customer.updateById('1', { name: 'Bea' })).rejects.toThrow(RecordVersionError);
  await expect(Customer.updateById('1', { name: 'Bea' }, { version: '1' })).rejects.toThrow(RecordVersionError);
  expect(write).toHaveBeenCalledTimes(31);
  vi.restoreAllMocks();
});

test('a record that is deleted meanwhile is not found, and is not made again', async () => {
  const { store, stored, Customer } = setUp();
  const [update] = await Promise.allSettled([Customer.updateById('1', { name: 'Bea' }), store.delete('F', '1')]);
  expect([update, await stored()]).toMatchObject([{ reason: { code: 'record_not_found' } }, 'none']);
});

test('changesOnly looks up only the keys that are new, and leaves the id alone', async () => {
  const { Customer, stored } = setUp();
  await expect(Customer.updateById('old*X', { limit: 2 })).rejects.toMatchObject({ issues: [{ code: 'id_no_match' }] });
  await expect(Customer.updateById('old*X', { skus: ['B', 'GONE'] }, { changesOnly: true })).rejects.toMatchObject({
    foreignKeyValidationErrors: [{ entityId: 'B' }],
  });
  await Customer.updateById('old*X', { skus: ['A', 'GONE'] }, { changesOnly: true });
  expect(await stored('old*X')).toBe('Bo^1^A]GONE');
  await expect(new Customer({ _id: 'new', record: 'Bo' }).save({ changesOnly: true })).rejects.toThrow('must match');
});

test.each([true, false])(
  'a version error has its reason, whether or not the store gives one (%s)',
  async (givesReason) => {
    const { store } = setUp();
    const terse: RecordStore = {
      ...store,
      write: (filename, recordId) => Promise.reject(new RecordVersionError({ filename, recordId })),
    };
    const Customer = compileModel(givesReason ? store : terse, schema, 'F');
    const reasons = [
      ['1', null],
      ['1', 'old'],
      ['2', 'old'],
    ].map(([_id, __v]) =>
      new Customer({ _id, __v, record: '' }).save().catch((error: unknown) => (error as RecordVersionError).reason),
    );
    expect(await Promise.all(reasons)).toEqual(['exists', 'stale', 'missing']);
  },
);

test('every method refuses an option that it does not know', async () => {
  const { Customer, stored } = setUp();
  for (const [method, ...given] of [
    ['findById', '1'],
    ['findByIds', ['1']],
    ['deleteById', '1'],
    ['updateById', '1', {}],
  ] as const)
    await expect(
      Reflect.apply(Customer[method].bind(Customer), undefined, [...given, { verison: '1' }]),
    ).rejects.toThrow("Option 'verison' is unknown");
  await expect(Customer.updateById('1', {}, { version: null as never })).rejects.toThrow("Option 'version'");
  expect(await stored()).toBe('Ann^?^^x');
});

test('a model takes back its own JSON, but not another version', async () => {
  const found = (await setUp().Customer.findById('1')) ?? expect.unreachable();
  const json = JSON.parse(JSON.stringify(found)) as object;
  expect((await Object.assign(found, json, { name: 'Bea' }).save()).name).toBe('Bea');
  expect(() => Object.assign(found, { __v: 'other' })).toThrow(/'__v'.*updateById/);
});

test("a conflict in what else a subclass's save does is not retried, so a change is made once", async () => {
  const { Customer, stored } = setUp();
  class Logging extends Customer {
    override async save() {
      const saved = await super.save();
      await new Customer({ _id: '1' }).save();
      return saved;
    }
  }
  await Customer.updateById('1', { limit: 0 });
  await expect(Logging.increment('1', [{ path: 'limit', value: 1 }])).rejects.toMatchObject({ reason: 'exists' });
  expect(await stored()).toBe('Ann^1^^x');
});

test('its options hold through a save that takes none', async () => {
  const { store, Customer } = setUp();
  class Terse extends Customer {
    override save() {
      return super.save();
    }
  }
  const write = vi.spyOn(store, 'write');
  await Terse.updateById('old*X', { limit: 2 }, { changesOnly: true, context: 'c' });
  expect(write.mock.calls[0]?.[4]).toEqual({ context: 'c' });
});

test('it takes the patch as it is at the call', async () => {
  const { Customer, stored } = setUp();
  const patch = { name: 'Bea', skus: ['A'] };
  const update = Customer.updateById('1', patch);
  patch.name = 'Cy';
  patch.skus[0] = 'B';
  await update;
  expect(await stored()).toBe('Bea^?^A^x');
});

test('rows from a projection are refused, unless they have every column', async () => {
  const store = memoryStore({ F: { 1: mv('A^1^x') } });
  const Table = compileModel(
    store,
    new Schema({ rows: [{ a: text(1), b: text(2), c: text(3) }] }).omit(['rows.c']),
    'F',
  );
  const part = await Table.findById('1', { projection: ['rows.a'] });
  const whole = await Table.findById('1', { projection: ['rows'] });
  await expect(Table.updateById('1', part ?? {})).rejects.toThrow("Field 'rows' has rows from a projection");
  expect(() => new Table({ _id: '1', __v: '1', data: part ?? {} })).toThrow('from a projection');
  await Table.updateById('1', whole ?? {});
  expect((await store.read('F', ['1']))[0]?.record).toBe(mv('A^1^x'));
});

test('a new record may refer to itself', async () => {
  const Item = compileModel(memoryStore(), new Schema({ parent: { ...text(1), foreignKey: item } }), 'ITEMS');
  expect((await new Item({ _id: 'A', data: { parent: 'A' } }).save()).parent).toBe('A');
});

test('a key that starts with $ is dropped, unless it is an update operator', async () => {
  const { Customer, stored } = setUp();
  const body = { name: 'Bea', $schema: 'customer.json', $$hashKey: 'object:3', $id: '1' };
  await Customer.updateById('1', body);
  for (const operator of ['$inc', '$push', '$setOnInsert'])
    await expect(Customer.updateById('1', { name: 'Cy', [operator]: {} })).rejects.toThrow(
      `'${operator}' is a path or`,
    );
  expect(await stored()).toBe('Bea^?^^x');
});
