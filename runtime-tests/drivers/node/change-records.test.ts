import { execFile } from 'node:child_process';
import { readdirSync, renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { child, setUp, systemError } from '../../support/directory.js';

vi.mock('node:fs/promises', { spy: true });

const creating = (...ids: string[]) => ids.map((id) => ({ file: 'F', id, record: id, expectedVersion: null }));

test('processes that move amounts between two records, in opposite orders, lose none', async () => {
  const { root, onDisk } = setUp({}, { a: '100\n', b: '100\n' });
  const transfer = (from: string, to: string, amount: number): string => `for (let done = 0; done < 25; ) {
    const writes = (await store.read('F', ['${from}', '${to}'])).map(({ _id, __v, record }, index) =>
      ({ file: 'F', id: _id, expectedVersion: __v, record: String(Number(record) + (index ? ${amount} : -${amount})) }));
    await store.writeAll(writes).then(() => done++, (error) => { if (!(error instanceof RecordVersionError)) throw error; });
  }`;
  const bodies = [transfer('a', 'b', 1), transfer('b', 'a', 3), transfer('a', 'b', 5), transfer('b', 'a', 2)];
  await Promise.all(bodies.map((body) => promisify(execFile)(process.execPath, child(root, body))));
  expect([onDisk(), readdirSync(`${root}/.mvschema`)]).toEqual([{ a: '75\n', b: '125\n' }, []]);
});

test.each([
  [creating('1', '2', '1'), 'Record "1" of F is written twice'],
  [creating('1', 'a\nb'), "can't be a file name"],
])('writeAll of %j writes nothing', async (writes, message) => {
  const { store, onDisk } = setUp();
  await expect(store.writeAll(writes)).rejects.toThrow(message);
  expect(onDisk()).toEqual({});
});

test('a writeAll that fails half way says how far it came', async () => {
  const { root, store, onDisk } = setUp();
  vi.mocked(rename).mockImplementation((from, to) => {
    if (to === join(root, 'F', '2')) return Promise.reject(systemError('EIO'));
    renameSync(from, to);
    return Promise.resolve();
  });
  onTestFinished(() => void vi.mocked(rename).mockReset());
  await expect(store.writeAll(creating('3', '2', '1'))).rejects.toMatchObject({
    name: 'StoreError',
    message: expect.stringContaining('Record "2" of F and those after it were not written') as unknown,
    cause: { code: 'EIO' },
  });
  expect([onDisk(), readdirSync(`${root}/.mvschema`)]).toEqual([{ 3: '3\n' }, []]);
});

test('an abort after a write has begun, but before its rename, writes nothing', async () => {
  const { store, onDisk } = setUp();
  const controller = new AbortController();
  const writing = store.write('F', '1', 'a', null, { signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(writing).rejects.toThrow('enough');
  expect(onDisk()).toEqual({});
});
