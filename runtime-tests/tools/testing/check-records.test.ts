import { expect, test } from 'vitest';
import type { RecordStore } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { alteredStore, testFaults } from '../../support/faulty-stores.js';

const storing =
  (convert: (record: string) => string) =>
  (store: RecordStore): Partial<RecordStore> => ({
    write: async (file, id, record, version) => store.write(file, id, convert(record), version),
  });
const through = (encoding: BufferEncoding) => (record: string) => Buffer.from(record, encoding).toString(encoding);

function onlyLatin1(record: string): string {
  if (/[^\0-\xff]/.test(record)) throw new Error('This is not Latin-1.');
  return record;
}

test.each([
  ['refuses what it lacks', onlyLatin1],
  ['reads a stray byte as its letter', (record: string) => onlyLatin1(record.replace('\udce9', 'é'))],
])('a Latin-1 store that %s passes', async (_, convert) => {
  await expect(checkStore(() => alteredStore(storing(convert)))).resolves.toBeUndefined();
});

const text = 'text is kept or refused';
const byte = 'a byte that is not text';

testFaults([
  ['cuts the euro sign to a byte', `${text}, never altered: the record was "5 ¬"`, storing(through('latin1'))],
  ['normalises text', text, storing((record) => record.normalize())],
  ['stores a line feed as a mark', text, storing((record) => record.replaceAll('\n', '\xfe'))],
  ['drops a carriage return', text, storing((record) => record.replaceAll('\r', ''))],
  ['replaces a stray byte', byte, storing(through('utf8'))],
  ['takes a stray byte among UTF-8 for Latin-1', byte, storing((record) => record.replace('\udce9', 'é'))],
  ['stops at a zero byte', byte, storing((record) => record.replace(/\0.*/, ''))],
  [
    'answers with what it was sent, not what it stored',
    text,
    (store) => ({
      write: async (file, id, record, version) => ({
        ...(await store.write(file, id, record.replace('€', '?'), version)),
        record,
      }),
    }),
  ],
  [
    'refuses only after it has written',
    text,
    (store) => ({
      async write(file, id, record, version) {
        const written = await store.write(file, id, record, version);
        onlyLatin1(record);
        return written;
      },
    }),
  ],
]);
