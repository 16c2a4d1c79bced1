import { expect, onTestFinished, test, vi } from 'vitest';
import { ForeignKeyValidationError, Schema, compileModel } from '../../../src/index.js';
import { mvomStore, type MvomConnection } from '../../../src/mvom.js';
import { checkStore } from '../../../src/testing.js';
import { fakeMvom, mvomError, serverMarks } from '../../support/fake-mvom.js';
import { text } from '../../support/records.js';

const { am, vm } = serverMarks;
const schema = new Schema({ name: text(1), part: { ...text(2), foreignKey: { file: 'PARTS', entityName: 'part' } } });

async function setUp(records?: Record<string, string>) {
  const server = fakeMvom(records);
  const store = await mvomStore(server.connection);
  server.calls.length = 0;
  return { ...server, store, Model: compileModel(store, schema, 'F') };
}

test('it keeps the contract', async () => {
  const { connection, locks } = fakeMvom();
  const connect = () => mvomStore(connection);
  const checked = checkStore(connect, {
    secondConnection: connect,
    abortable: true,
    async whileLocked(file, id, run) {
      locks.add(`${file} ${id}`);
      await run();
      locks.clear();
    },
  });
  await expect(checked).resolves.toBeUndefined();
});

test("it has the server's marks and limits, and claims no method that it could only imitate", async () => {
  const { store } = await setUp();
  expect(store).toMatchObject({
    delimiters: serverMarks,
    limits: { maxSort: 20, maxWith: 512, maxSentenceLength: 9246 },
  });
  expect(['deleteVersion' in store, 'writeAll' in store]).toEqual([false, false]);
});

test('it refuses what is no connection, and marks that the way from the server has spoilt', async () => {
  await expect(mvomStore({} as MvomConnection)).rejects.toThrow('must be an open MVOM Connection');
  const { connection, subroutines } = fakeMvom();
  const limits = { maxSort: 1, maxWith: 1, maxSentenceLength: 1 };
  subroutines.getServerInfo = () => ({ limits, delimiters: { rm: '?', am: '?', vm: '?', svm: '?' } });
  await expect(mvomStore(connection)).rejects.toThrow(`The server's marks arrive as {"rm":"?"`);
});

test('a model changes one cell and keeps the rest', async () => {
  const { Model, records } = await setUp({ 'F 1': `Ann${am}${am}x${vm}007${am}` });
  await Object.assign((await Model.findById('1')) ?? expect.unreachable(), { name: 'Zoë' }).save();
  expect(records.get('F 1')).toBe(`Zoë${am}${am}x${vm}007${am}`);
});

test('foreign keys and the context go to the server with the write', async () => {
  const { store, calls } = await setUp({ 'PARTS 7': 'Nut' });
  const context = { requestId: 'r1', userDefined: { option1: 'ann' } };
  const foreignKeys = [{ filename: ['PARTS'], entityName: 'part', entityIds: ['7', '8'] }];
  const error = await store.write('F', '1', 'x', null, { context, foreignKeys }).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(ForeignKeyValidationError);
  expect(error).toMatchObject({ foreignKeyValidationErrors: [{ entityName: 'part', entityId: '8' }] });
  expect(calls).toEqual([
    { name: 'findById', input: { filename: 'F', id: '1', projection: null }, setup: context },
    {
      name: 'save',
      input: { filename: 'F', id: '1', __v: null, record: 'x', foreignKeyDefinitions: foreignKeys },
      setup: context,
    },
  ]);
});

test('an empty record can be filled in, but not replaced by a new one or brought back', async () => {
  const { Model, store, records } = await setUp({ 'F 1': '', 'F 2': '' });
  await expect(new Model({ _id: '1', data: { name: 'new' } }).save()).rejects.toMatchObject({ reason: 'exists' });
  await expect(store.write('F', '1', 'new', '')).rejects.toMatchObject({ reason: 'stale' });
  const [first, second] = await Model.findByIds(['1', '2']);
  records.delete('F 2');
  await Object.assign(first ?? expect.unreachable(), { name: 'Ann' }).save();
  await expect(second?.save()).rejects.toMatchObject({ reason: 'missing' });
  expect([...records]).toEqual([['F 1', 'Ann']]);
});

test('a record that appears between the read and the save is not replaced', async () => {
  const { store, records, subroutines } = await setUp({ 'F 1': 'theirs' });
  subroutines.findById = () => ({ result: null });
  await expect(store.write('F', '1', 'mine', null)).rejects.toMatchObject({ reason: 'exists' });
  expect(records.get('F 1')).toBe('theirs');
});

test('a record that the server fails on in a batch is an error, not a missing record', async () => {
  const { store, subroutines } = await setUp({ 'F 1': 'a', 'F 2': 'b' });
  subroutines.findByIds = () => ({ result: [{ _id: '1', __v: 'A', record: 'a' }, null] });
  subroutines.findById = () => Promise.reject(mvomError('DbServerError', 'Hash failed'));
  await expect(store.read('F', ['1', '2'])).rejects.toThrow(`Record "2" of F: MVOM's findById failed: Hash failed.`);
});

test('text that did not arrive as it was sent is reported, and what could not arrive is not sent', async () => {
  const { store, subroutines, calls } = await setUp();
  await expect(store.write('F', '1', 'caf\udce9', null)).rejects.toMatchObject({ issues: [{ code: 'unencodable' }] });
  expect(calls).toEqual([]);
  subroutines.save = () => ({ result: { _id: '1', __v: 'A', record: '5 ?' } });
  await expect(store.write('F', '1', '5 €', null)).rejects.toThrow('was saved, but with other text than was sent');
});

test('paging is sent only where it is used', async () => {
  const { Model, calls } = await setUp({ 'F 1': 'a', 'F 2': 'b' });
  expect((await Model.find()).map(({ name }) => name)).toEqual(['a', 'b']);
  expect(await Model.findAndCount({}, { skip: 1, limit: 0 })).toMatchObject({ count: 2 });
  const sent = { filename: 'F', queryCommand: 'select F', projection: null };
  expect(calls.map(({ input }) => input)).toStrictEqual([sent, { ...sent, skip: 1, limit: 0 }]);
});

const stock = new Schema({
  qty: { type: 'number', path: 1 },
  due: { type: 'ISOCalendarDate', path: 2, dictionary: 'DUE' },
  note: { type: 'string', path: 3, dictionary: 'NOTE' },
});

test('a date goes as ISO, and text that looks like a date stays as it is', async () => {
  const { connection, calls } = fakeMvom();
  await compileModel(await mvomStore(connection), stock, 'F').find({ due: '2022-05-20', note: '20 MAY 2022' });
  expect(calls.at(-1)?.input).toMatchObject({
    queryCommand: 'select F with (DUE = "2022-05-20" and NOTE = "20 MAY 2022")',
  });
});

test('increment waits a second for a lock five times, and nothing else waits', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const { connection, records, locks } = fakeMvom({ 'F 1': '1' });
  const Stock = compileModel(await mvomStore(connection), stock, 'F');
  /** Lets `pauses` pass, does `then` during the next, and gives the outcome. */
  async function incrementAfter(pauses: number, then: () => unknown, signal?: AbortSignal): Promise<unknown> {
    locks.add('F 1');
    const outcome = Stock.increment('1', [{ path: 'qty', value: 1 }], { signal }).then(
      () => 'done',
      (error: unknown) => (error as Error).name,
    );
    for (let count = 0; count <= pauses; count++) {
      while (vi.getTimerCount() === 0) await new Promise(setImmediate);
      if (count === pauses) then();
      vi.advanceTimersByTime(signal ? 0 : 1000);
    }
    return outcome;
  }
  expect(await incrementAfter(4, () => locks.delete('F 1') && records.set('F 1', '7'))).toBe('done');
  expect(await incrementAfter(4, () => undefined)).toBe('RecordLockedError');
  const controller = new AbortController();
  expect(await incrementAfter(0, controller.abort.bind(controller), controller.signal)).toBe('AbortError');
  await expect(Stock.updateById('1', { qty: 1 })).rejects.toThrow('locked');
  expect(records.get('F 1')).toBe('8');
});
