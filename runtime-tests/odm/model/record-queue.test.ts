import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Schema, compileModel, edit, editAll, memoryStore, type RecordStore } from '../../../src/index.js';
import { fakeQm } from '../../support/fake-qm.js';

const counter = new Schema({ n: { type: 'number', path: 1, required: true } });
const one = [{ path: 'n', value: 1 }] as const;
const times = <TResult>(count: number, run: (index: number) => Promise<TResult>): Promise<TResult[]> =>
  Promise.all(Array.from({ length: count }, (_, index) => run(index)));

/** A store whose reads take a moment, so that updates overlap. */
function slowStore(): RecordStore {
  const store = memoryStore({ F: { A: '0', B: '0' } });
  return {
    ...store,
    async read(file, ids, options) {
      const records = await store.read(file, ids, options);
      await nextTurn();
      return records;
    },
  };
}

test.each([1, 4])('500 increments at once all count, on QM with %i connections', async (connections) => {
  const qm = await fakeQm({ F: { A: '0' } });
  const Counter = compileModel(await qm.connect({ connections }), counter, 'F');
  const results = await times(500, () => Counter.increment('A', one));
  expect(new Set(results.map(({ updatedDocument }) => updatedDocument.n)).size).toBe(500);
  expect(qm.recordsOf('F')).toEqual({ A: '500' });
});

test('a worker that keeps winning does not starve the others, by any route or class', async () => {
  const store = slowStore();
  const First = compileModel(store, counter, 'F');
  const Second = compileModel(store, counter, 'F');
  const routes = [
    () => First.increment('A', one),
    () => edit(Second, 'A', (model) => model.n++),
    () =>
      editAll(async (load) => {
        (await load(First, 'A')).n++;
      }),
  ];
  await times(30, async (worker) => {
    for (let count = 0; count < 40; count++) await routes[worker % 3]?.();
  });
  expect((await First.findById('A'))?.n).toBe(1200);
});

test('200 postings to the same two records all count', async () => {
  const Counter = compileModel(slowStore(), counter, 'F');
  await times(200, (index) =>
    editAll(async (load) => {
      for (const id of index % 2 ? ['A', 'B'] : ['B', 'A']) (await load(Counter, id)).n++;
    }),
  );
  expect((await Counter.findByIds(['A', 'B'])).map((found) => found?.n)).toEqual([200, 200]);
});

test('an edit whose turn it is may update its own record', async () => {
  const Counter = compileModel(slowStore(), counter, 'F');
  let tries = 0;
  const saved = await edit(Counter, 'A', async (model) => {
    if (++tries <= 5) await Counter.increment('A', one);
    model.n += 100;
  });
  expect([saved.n, tries]).toEqual([105, 6]);
});

test("hooks that update each other's record do not deadlock", async () => {
  const store = slowStore();
  const Plain = compileModel(store, counter, 'F');
  let nested = 0;
  const Hooked = compileModel(store, counter, 'F', {
    async beforeWrite({ id }) {
      if (nested === 24) return;
      nested++;
      await Plain.increment(id === 'A' ? 'B' : 'A', one);
    },
  });
  await times(8, (index) => Hooked.increment(index % 2 ? 'A' : 'B', one));
  const [a, b] = await Plain.findByIds(['A', 'B']);
  expect([nested > 8, Number(a?.n) + Number(b?.n)]).toEqual([true, 8 + nested]);
});

test('while one edit is stuck, an abort ends a wait, an update with a version goes ahead, and no timer is left', async () => {
  const Counter = compileModel(slowStore(), counter, 'F');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  let unstick = (): void => undefined;
  const stuck = new Promise<void>((resolve) => (unstick = resolve));
  let tries = 0;
  // One of the four wins, and the second try of another is stuck.
  const edits = times(4, () =>
    edit(Counter, 'A', async (model) => {
      if (++tries === 5) await stuck;
      model.n++;
    }),
  );
  while (tries < 5) await nextTurn();

  const controller = new AbortController();
  const waiting = Counter.increment('A', one, { signal: controller.signal });
  await Counter.updateById('A', { n: 1 }, { version: String((await Counter.findById('A'))?.__v) });
  controller.abort();
  await expect(waiting).rejects.toBe(controller.signal.reason);
  unstick();
  await edits;
  expect([(await Counter.findById('A'))?.n, vi.getTimerCount()]).toEqual([4, 0]);
});

test('increments all count over a store that takes longer than a turn may at first', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const store = memoryStore({ F: { A: '0' } });
  let reads = 0;
  const distantStore: RecordStore = {
    ...store,
    async read(file, ids, options) {
      reads++;
      const records = await store.read(file, ids, options);
      await new Promise((resolve) => setTimeout(resolve, 900));
      return records;
    },
  };
  const Counter = compileModel(distantStore, counter, 'F');
  const increments = times(200, () => Counter.increment('A', one));
  await Promise.all([increments, vi.advanceTimersByTimeAsync(3_600_000)]);
  expect((await store.read('F', ['A']))[0]?.record).toBe('200');
  // The turns have grown long enough, so an update needs only a few tries.
  expect(reads).toBeLessThan(200 * 5);
});
