// A client that posts until it is killed. Each posting adds a record to two files, and counts itself in a third.
import { withStore } from './account.js';

const [sales, ledger, counter] = process.argv.slice(2);

await withStore({ transactions: true }, async (store) => {
  let [count] = await store.read(counter, ['COUNT']);
  console.log('READY');
  for (;;) {
    const id = String(Number(count.record) + 1);
    // Long enough that a kill may also fall while the request is being read.
    const record = id.padEnd(2000, '.');
    [, count] = await store.writeAll([
      { file: sales, id, record, expectedVersion: null },
      { file: counter, id: 'COUNT', record: id, expectedVersion: count.__v },
      { file: ledger, id, record, expectedVersion: null },
    ]);
  }
});
