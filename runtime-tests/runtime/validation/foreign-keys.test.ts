import { expect, test, vi } from 'vitest';
import { Schema } from '../../../src/index.js';
import { brief, text } from '../../support/records.js';

const item = { file: ['ITEM', 'OLD'], entityName: 'item', keysToIgnore: ['MISC'] };
const site = { file: 'SITE', entityName: 'site' };
const schema = new Schema(
  {
    main: { ...text(1), foreignKey: item },
    rows: [{ stock: [{ ...text(2), foreignKey: { splitCharacter: '*', 0: item, 2: site } }] }],
    old: { ...text(3), foreignKey: { file: 'OLD', entityName: 'old' } },
  },
  { idForeignKey: site },
);
const data = { main: 'A', rows: [{ stock: ['A*x*S1', null, 'MISC*x*', 'B'] }], old: 'C' };

test('foreignKeys lists each id once, and skips empty and ignored ones', () => {
  expect(schema.foreignKeys(data, { id: 'S2' })).toEqual([
    { filename: ['ITEM', 'OLD'], entityName: 'item', entityIds: ['A', 'B'] },
    { filename: ['SITE'], entityName: 'site', entityIds: ['S1', 'S2'] },
    { filename: ['OLD'], entityName: 'old', entityIds: ['C'] },
  ]);
  expect(schema.foreignKeys({ main: '' })).toEqual([]);
});

test('checkForeignKeys asks each file once, and any of the files will do', async () => {
  const lookup = vi.fn((file: string, ids: string[]) =>
    Promise.resolve(ids.filter((id) => ['OLD A', 'SITE S1', 'ITEM C'].includes(`${file} ${id}`))),
  );
  const issues = await schema.checkForeignKeys(data, lookup, { id: 'S2' });
  expect(lookup.mock.calls).toEqual([
    ['ITEM', ['A', 'B']],
    ['OLD', ['A', 'B', 'C']],
    ['SITE', ['S1', 'S2']],
  ]);
  expect(brief(issues)).toEqual(['foreign_key rows.0.stock.3', 'foreign_key old', 'foreign_key _id']);
  expect(issues[0]).toMatchObject({
    category: 'reference',
    position: '2.1.4',
    message: `Field 'rows.0.stock.3' refers to no item in ITEM or OLD (found "B").`,
  });
});
