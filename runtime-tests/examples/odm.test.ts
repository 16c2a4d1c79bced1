import { checkStore } from 'mvschema/testing';
import { expect, test } from 'vitest';
import { connectionStore, defineRepository, type Connection } from '../../examples/odm.js';

function fakeConnection(): Connection {
  const records = new Map<string, string | undefined>();
  return {
    get: (file, id) => Promise.resolve(records.get(`${file}\n${id}`)),
    ids: (file) =>
      Promise.resolve(
        [...records.keys()].filter((key) => key.startsWith(`${file}\n`)).map((key) => key.slice(file.length + 1)),
      ),
    swap(file, id, expected, record) {
      const isCurrent = records.get(`${file}\n${id}`) === expected;
      if (isCurrent) records.set(`${file}\n${id}`, record);
      return Promise.resolve(isCurrent);
    },
  };
}

test("the example ODM's store keeps the contract", async () => {
  await expect(checkStore(() => connectionStore(fakeConnection()))).resolves.toBeUndefined();
});

test('its updates at the same time all count', async () => {
  const stock = defineRepository(fakeConnection(), 'STOCK', {
    count: { type: 'number', path: 1, required: true, dictionary: 'COUNT' },
  });
  await stock.create('bolt', { count: 10 });
  await Promise.all([1, 2, 3].map((amount) => stock.update('bolt', (item) => (item.count += amount))));
  expect(await stock.where({ count: { $gt: 10 } })).toMatchObject([{ _id: 'bolt', count: 16 }]);
});
