import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import * as mvschema from '../../../src/index.js';
import { mv, number, show, text } from '../../support/records.js';

const { Schema, compileModel, editAll, memoryStore } = mvschema;
const book = new Schema({ units: { ...number(1), required: true, min: 0 }, bins: [{ name: text(2), qty: number(3) }] });

function setUp(build = mvschema) {
  const store = memoryStore({ BOOKS: { a: '3', b: mv('050^x^1^unmapped'), bad: '-1' }, SALES: { 1: 'a' } });
  return {
    store,
    Book: build.compileModel(store, book, 'BOOKS'),
    Sale: build.compileModel(store, new Schema({ book: text(1), count: number(2) }), 'SALES'),
    writeAll: vi.spyOn(store, 'writeAll'),
    stored: async (id: string, file = 'BOOKS') => show((await store.read(file, [id]))[0]?.record ?? 'none'),
  };
}

test('one write saves each model once, and the result has those that were returned, in their own classes', async () => {
  const { Book, Sale, writeAll, stored } = setUp();
  class Shelved extends Book {}
  const [sale, first, again] = await editAll(async (load) => {
    const [one, same, other] = await Promise.all([load(Shelved, 'a'), load(Shelved, 'a'), load(Book, 'b')]);
    expect(same).toBe(one);
    one.units -= 1;
    other.bins.push({ name: 'y', qty: 2 });
    return [new Sale({ _id: '2', data: { book: 'a' } }), one, same];
  });
  expect([sale.book, first.units, first instanceof Shelved, again === first]).toEqual(['a', 2, true, true]);
  expect(writeAll.mock.calls.map(([writes]) => writes.map(({ id }) => id))).toEqual([['a', 'b', '2']]);
  expect(await stored('b')).toBe('050^x]y^1]2^unmapped');
});

test('a function may return nothing, load nothing, or create a record that it could not load', async () => {
  const { Book, stored } = setUp();
  expect(await editAll(async (load) => void ((await load(Book, 'a')).units = 9))).toEqual([]);
  expect(await editAll(() => undefined)).toEqual([]);
  const addOne = () =>
    editAll(async (load) => {
      const found = await load(Book, 'c').catch(() => new Book({ _id: 'c', data: { units: 0 } }));
      found.units += 1;
      return [found];
    });
  await Promise.all([addOne(), addOne(), addOne()]);
  expect([await stored('a'), await stored('c')]).toEqual(['9', '3']);
});

test('racing calls take each id from a counter once, even where the taken id is the conflict that is reported', async () => {
  const { store, Book, Sale, stored } = setUp();
  const direct = memoryStore({ BOOKS: { next: '1' } });
  Object.assign(store, direct, {
    writeAll: async (writes: mvschema.RecordWrite[]) => (await direct.writeAll?.(writes.toReversed()))?.toReversed(),
  });
  const sell = () =>
    editAll(async (load) => {
      const counter = await load(Book, 'next');
      return [new Sale({ _id: String(counter.units++) })];
    });
  const sales = await Promise.all(Array.from({ length: 6 }, sell));
  expect([sales.map(([{ _id }]) => _id).sort(), await stored('next')]).toEqual([['1', '2', '3', '4', '5', '6'], '7']);
});

test('an id that is simply taken is reported after one more try', async () => {
  const { Book, Sale, writeAll, stored } = setUp();
  const selling = editAll(async (load) => {
    (await load(Book, 'a')).units -= 1;
    return [new Sale({ _id: '1' })];
  });
  await expect(selling).rejects.toMatchObject({ reason: 'exists', recordId: '1' });
  expect([writeAll.mock.calls.length, await stored('a')]).toEqual([2, '3']);
});

test('a record that was only read has its version checked', async () => {
  const { Book, Sale, writeAll } = setUp();
  const [sale] = await editAll(async (load) => {
    const { units } = await load(Book, 'a');
    if (writeAll.mock.calls.length === 0) await Book.updateById('a', { units: 8 });
    return [new Sale({ _id: '2', data: { count: units } })];
  });
  expect(sale.count).toBe(8);
});

test('a record that is deleted during a race is not found by the next try', async () => {
  const { Book, stored } = setUp();
  const editing = editAll(async (load) => {
    (await load(Book, 'b')).units = 1;
    await load(Book, 'a');
    await Book.deleteById('a');
  });
  await expect(editing).rejects.toMatchObject({ name: 'RecordNotFoundError', recordId: 'a' });
  expect([await stored('a'), await stored('b')]).toEqual(['none', '050^x^1^unmapped']);
});

test('a model that the function saved itself is not changed twice', async () => {
  const { Book, stored } = setUp();
  const editing = editAll(async (load) => {
    const found = await load(Book, 'a');
    found.units -= 1;
    await found.save();
  });
  await expect(editing).rejects.toThrow('was already saved from this instance');
  expect(await stored('a')).toBe('2');
});

test('a model from outside may be returned to each try, but not changed by each', async () => {
  const { Book, Sale, writeAll, stored } = setUp();
  const sale = new Sale({ _id: '2', data: { count: 0 } });
  function race(change: () => void) {
    writeAll.mockClear();
    return editAll(async (load) => {
      await load(Book, 'a');
      if (writeAll.mock.calls.length === 0) await Book.increment('a', [{ path: 'units', value: 1 }]);
      change();
      return [sale];
    });
  }
  await expect(race(() => (sale.count = (sale.count ?? 0) + 1))).rejects.toThrow('may be applied twice');
  await race(() => (sale.count = 5));
  expect(await stored('2', 'SALES')).toBe('^5');
});

test('mistakes are refused, and nothing is written', async () => {
  const { store, Book, writeAll } = setUp();
  const Other = setUp().Book;
  class Shelved extends Book {}
  const Plain = compileModel({ ...store, writeAll: undefined } as never, book, 'BOOKS');
  const loading = (...classes: (typeof Book)[]) => editAll((load) => Promise.all(classes.map((one) => load(one, 'a'))));
  await expect(loading(Book, Shelved)).rejects.toThrow('Record "a" of BOOKS was loaded through another class');
  await expect(loading(Book, Other)).rejects.toThrow('editAll takes models of one store');
  await expect(loading(Plain)).rejects.toThrow('no writeAll, which editAll needs');
  await expect(loading({} as never)).rejects.toThrow('load takes a class from compileModel');
  await expect(editAll((load) => load(Book, 'a') as never)).rejects.toThrow('must return an array of models');
  await expect(editAll(() => [{ units: 1 }] as never)).rejects.toThrow('must return an array of models');
  await expect(editAll(async (load) => [await load(Book, 1 as never)])).rejects.toThrow('An id must be a string');
  await expect(editAll([] as never)).rejects.toThrow('use saveAll');
  await expect(editAll(() => [], { version: '1' } as never)).rejects.toThrow("Option 'version' is unknown");
  await expect(editAll((load) => load(Book, 'a').then(() => Promise.reject(new Error('no'))))).rejects.toThrow('no');
  await expect(
    editAll(async (load) => void (await load(Book, 'b')).bins.push({ name: 'y', qty: undefined as never })),
  ).rejects.toMatchObject({ recordId: 'b', issues: [{ path: ['bins', 1] }] });
  expect(writeAll).not.toHaveBeenCalled();
});

test('a load that is not awaited is still saved, and one after the end is refused', async () => {
  const { Book, stored } = setUp();
  let late = (): Promise<unknown> => Promise.resolve();
  await editAll((load) => {
    void load(Book, 'a').then((found) => (found.units = 7));
    late = () => load(Book, 'b');
  });
  expect(await stored('a')).toBe('7');
  await expect(late()).rejects.toThrow('Await every load');
});

test('it heeds changesOnly, context and signal', async () => {
  const { store, Book, writeAll } = setUp();
  const read = vi.spyOn(store, 'read');
  const touch = (options = {}) => editAll(async (load) => [await load(Book, 'bad')], options);
  await expect(touch()).rejects.toMatchObject({ name: 'DataValidationError', recordId: 'bad' });
  await touch({ changesOnly: true, context: 'me' });
  expect([read.mock.lastCall?.[2]?.context, writeAll.mock.lastCall?.[1]?.context]).toEqual(['me', 'me']);
  await expect(touch({ signal: AbortSignal.abort(new Error('gone')) })).rejects.toThrow('gone');
});

test("it races with another build's classes", async () => {
  const { Book, stored } = setUp(createRequire(import.meta.url)('mvschema') as typeof mvschema);
  await Promise.all([1, 2].map(() => editAll(async (load) => void ((await load(Book, 'a')).units -= 1))));
  expect(await stored('a')).toBe('1');
});
