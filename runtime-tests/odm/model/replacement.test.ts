import { expect, test, vi } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { mv, text } from '../../support/records.js';

test.each([
  ['1', 'stale'],
  ['2', 'missing'],
])(
  'a replacement of record %s is %s before it is prepared over a record that its version does not name',
  async (_id, reason) => {
    const store = memoryStore({ F: { 1: mv('a^unmapped') } });
    const write = vi.spyOn(store, 'write');
    const Item = compileModel(store, new Schema({ name: { ...text(1), required: true } }), 'F');
    await expect(new Item({ _id, __v: 'old', data: { name: 'b' } }).save()).rejects.toMatchObject({ reason });
    expect(write).not.toHaveBeenCalled();
    await expect(new Item({ _id, __v: 'old', data: { name: '' } }).save()).rejects.toMatchObject({ reason });
  },
);
