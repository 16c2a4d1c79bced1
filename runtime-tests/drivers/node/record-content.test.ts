import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { setUp } from '../../support/directory.js';

const windows = { 1: 'Ann\r\nx\xfdy\r\nkept\r\n' };

test('with CRLF line ends, values are clean and every line keeps its ending', async () => {
  const { Model, edit, bytesOf, warnings } = setUp({ lineEnd: '\r\n' }, windows);
  expect(await Model.findById('1')).toMatchObject({ name: 'Ann', notes: ['x', 'y'] });
  expect(await edit('1', { name: 'Bo\r' })).toMatchObject({ name: 'Bo\r' });
  expect([bytesOf('1'), warnings]).toEqual(['Bo\r\r\nx\xfdy\r\nkept\r\n', []]);
});

test('with CRLF line ends, a line feed alone is not guessed at', async () => {
  const { Model, onDisk } = setUp({ lineEnd: '\r\n' }, { 1: 'a\nb\r\n' });
  await expect(Model.findById('1')).rejects.toThrow('Record "1" of F has a line feed with no carriage return');
  await expect(Model.deleteById('1')).rejects.toThrow('lineEnd');
  expect(onDisk()).toEqual({ 1: 'a\nb\r\n' });
});

test('without the option a carriage return is data, with a warning, and a write that may mix line ends is refused', async () => {
  const { store, edit, onDisk, warnings } = setUp({}, { ...windows, 2: 'a\r\n' });
  // The version is the start of the SHA-256 of the bytes, which users have stored.
  expect(await store.read('F', ['2'])).toEqual([{ _id: '2', __v: '8e4621379786ef42a4fec155cd525c29', record: 'a\r' }]);
  await expect(edit('1', { name: 'Bo' })).rejects.toThrow(String.raw`lineEnd: '\r\n' if those are line ends`);
  await edit('2', { name: 'b\r' });
  expect(onDisk()).toEqual({ ...windows, 2: 'b\r\n' });
  expect(warnings).toEqual([expect.stringContaining('Record "2" of F has CRLF on every line')]);
});

test('with line feeds declared, that write goes through', async () => {
  const { edit, bytesOf, warnings } = setUp({ lineEnd: '\n' }, windows);
  await edit('1', { name: 'Bo' });
  expect([bytesOf('1'), warnings]).toEqual(['Bo\nx\xfdy\r\nkept\r\n', []]);
});

test.each(['\x89PNG\r\n\x1a\n\0\xfe\xff\xfb\x80', 'no final line feed', '\n', 'a\r\nb'])(
  'saving %j unchanged writes nothing',
  async (content) => {
    const { root, store, edit, bytesOf } = setUp({}, { 1: content });
    const before = statSync(`${root}/F/1`);
    const [stored] = await store.read('F', ['1']);
    const { __v, record } = stored ?? expect.unreachable();
    expect((await edit('1', {})).__v).toBe(__v);
    await store.writeAll([
      { file: 'F', id: '1', record, expectedVersion: __v },
      { file: 'F', id: '2', record: 'new', expectedVersion: null },
    ]);
    expect([bytesOf('1'), bytesOf('2')]).toEqual([content, 'new\n']);
    expect(statSync(`${root}/F/1`)).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  },
);

test('line feeds are refused in one sentence, with one issue for each cell', async () => {
  await expect(setUp().store.write('F', '1', `${'a\n'.repeat(9999)}\uf8feb\nc`, null)).rejects.toMatchObject({
    message: 'The record holds a line feed, which a directory file would read as an attribute mark.',
    issues: [{ position: '1.1.1' }, { position: '2.1.1' }],
  });
});
