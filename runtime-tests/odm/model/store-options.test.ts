import { expect, test, vi } from 'vitest';
import {
  ForeignKeyValidationError,
  Schema,
  compileModel,
  memoryStore,
  saveAll,
  type RecordStore,
} from '../../../src/index.js';
import { mv, nonceCipher, number, text } from '../../support/records.js';

const foreignKey = { file: 'ITEMS', entityName: 'item' };
const schema = new Schema(
  {
    item: { ...text(1), foreignKey, dictionary: 'ITEM' },
    qty: { ...number(2), required: true },
    rows: [{ a: text(3), b: text(4) }],
    pin: { ...text(5), encrypted: true, foreignKey },
  },
  nonceCipher(),
);
const newStore = () => memoryStore({ F: { 1: mv('A^5^x^1]2'), 2: 'A' }, ITEMS: { A: '' } });

function callsOf(store: RecordStore, options: { signal?: AbortSignal; context?: unknown }): (() => Promise<unknown>)[] {
  const Part = compileModel(store, schema, 'F');
  const data = { item: 'A', qty: 1 };
  return [
    () => Part.findById('1', options),
    () => Part.find({ item: 'A' }, options),
    () => Part.findAndCount({ _id: '1' }, options),
    () => Part.updateById('1', data, options),
    () => Part.increment('1', [{ path: 'qty', value: 1 }], options),
    () => Part.checkForRecordLockById('1', options),
    () => new Part({ _id: '3', data }).save(options),
    () => saveAll([new Part({ _id: '4', data })], options),
    () => Part.deleteById('2', { ...options, version: '2' }),
    () => Part.deleteById('1', options),
  ];
}

const methods = ['read', 'write', 'delete', 'scan', 'writeAll', 'deleteVersion', 'isLocked'] as const;

test('every call of the store gets the signal and the context', async () => {
  const store = newStore();
  const spies = methods.map((method) => vi.spyOn(store as Required<RecordStore>, method));
  const options = { signal: new AbortController().signal, context: { requestId: 'r' } };
  for (const call of callsOf(store, options)) await call();
  for (const { mock } of spies)
    expect(new Set(mock.calls.map((call: unknown[]) => JSON.stringify(call.at(-1))))).toEqual(
      new Set([JSON.stringify(options)]),
    );
});

test('a call that is aborted already does not reach the store', async () => {
  const store = newStore();
  const spies = methods.map((method) => vi.spyOn(store as Required<RecordStore>, method));
  for (const call of callsOf(store, { signal: AbortSignal.abort('stop') })) await expect(call()).rejects.toBe('stop');
  expect(spies.flatMap(({ mock }): unknown[] => mock.calls)).toEqual([]);
});

test('what a store lacks is refused by name', async () => {
  const store = Object.assign(newStore(), { deleteVersion: undefined, writeAll: undefined, isLocked: undefined });
  const Part = compileModel(store, schema, 'F');
  await expect(Part.deleteById('1', { version: '1' })).rejects.toThrow('no deleteVersion');
  await expect(saveAll([new Part({ _id: '3', data: { qty: 1 } })])).rejects.toThrow('no writeAll');
  await expect(Part.checkForRecordLockById('1')).rejects.toThrow('no isLocked');
  expect(await Part.find()).toHaveLength(2);
});

test('deleteById with a version deletes only that one', async () => {
  const Part = compileModel(newStore(), schema, 'F');
  await expect(Part.deleteById('1', { version: 'old' })).rejects.toMatchObject({ reason: 'stale' });
  expect([(await Part.deleteById('1', { version: '1' }))?.qty, await Part.findById('1')]).toEqual([5, null]);
});

test('a store that checks foreign keys is given them, and an encrypted one stays out of its error', async () => {
  const store = { ...newStore(), checksForeignKeys: true } as const;
  const read = vi.spyOn(store, 'read');
  const write = vi
    .spyOn(store, 'write')
    .mockRejectedValue(new ForeignKeyValidationError([{ entityName: 'item', entityId: 'hunter2' }]));
  const part = new (compileModel(store, schema, 'F'))({ _id: '3', data: { item: 'A', qty: 1, pin: 'hunter2' } });
  await expect(part.save()).rejects.toThrow('No item has the id "[encrypted]".');
  expect([read.mock.calls, write.mock.calls[0]?.[4]]).toEqual([
    [],
    { foreignKeys: [{ filename: ['ITEMS'], entityName: 'item', entityIds: ['A', 'hunter2'] }] },
  ]);
});

test('a projection is plain, has every row, and can be filtered by what it leaves out', async () => {
  const Part = compileModel(newStore(), schema, 'F', { reading: 'strict' });
  expect(await Part.find({ item: 'A' }, { projection: ['rows.a'] })).toStrictEqual([
    { _id: '1', __v: '1', rows: [{ a: 'x' }, { a: null }] },
    { _id: '2', __v: '2', rows: [] },
  ]);
  await expect(Part.findById('2', { projection: ['qty'] })).rejects.toMatchObject({
    recordId: '2',
    issues: [{ code: 'required' }],
  });
  await expect(Part.findByIds([], { projection: ['none' as never] })).rejects.toThrow(
    "Field 'none' is not in this schema.",
  );
});
