import { testFaults } from '../../support/faulty-stores.js';

testFaults([
  [
    'looks at the signal after it has written',
    'and changes nothing: reading mvschema.a',
    (store) => ({
      async write(file, id, record, version, options) {
        const written = await store.write(file, id, record, version);
        options?.signal?.throwIfAborted();
        return written;
      },
    }),
  ],
  [
    'hides the reason of an abort',
    'expected read to reject with the reason, but: Error: failed',
    (store) => ({ read: (...given) => store.read(...given).catch(() => Promise.reject(new Error('failed'))) }),
  ],
  [
    'is said to be abortable, and ignores the signal in one method',
    'expected writeAll to reject with the reason, but: the call went through',
    (store) => ({ writeAll: (writes) => store.writeAll(writes) }),
    { abortable: true },
  ],
]);
