import type { RecordStore } from 'mvschema';
import { DataValidationError } from '../../base/issues/errors.js';
import { RecordVersionError } from '../../base/issues/store-errors.js';
import { checkedMarkPattern } from '../../base/record/delimiters.js';
import {
  idA,
  idB,
  idVersionAndText,
  expectSame,
  expectStored,
  allCheckIds,
  outcomeOf,
  type Checks,
} from './store-check.js';

const multiByteText = '日本語';
/** `caf` and then the byte E9, which is not valid UTF-8. This package's stores give such a byte as a lone surrogate. */
const textWithInvalidByte = 'caf\udce9';

/**
 * Writes `record` over an existing record, and returns the text that reads back. Returns `undefined` if the store
 * refused the write and changed nothing.
 */
async function roundTrip(store: RecordStore, file: string, record: string): Promise<string | undefined> {
  const before = await store.write(file, idA, 'before', null);
  const outcome = await outcomeOf(() => store.write(file, idA, record, before.__v));
  if (outcome.status === 'rejected' && outcome.reason instanceof RecordVersionError) throw outcome.reason;
  await expectStored(store, file, idA, outcome.status === 'fulfilled' ? outcome.value : before);
  await store.delete(file, idA);
  return outcome.status === 'fulfilled' ? outcome.value.record : undefined;
}

export const recordChecks: Checks = {
  async 'a record reads back exactly as it was written'(store, { file }) {
    const { am, vm, svm } = store.delimiters;
    // Called only because it throws if the store's delimiters are not valid.
    checkedMarkPattern(store.delimiters);
    let version: string | null = null;
    for (const record of [`a${am}b${vm}c${svm}d`, '', am, ` 007 ${am}${vm}${svm}${am}${am}`, 'café']) {
      const written = await store.write(file, idA, record, version);
      expectSame('the result of write', [written._id, typeof written.__v, written.record], [idA, 'string', record]);
      if (written.__v === version) throw new Error('the version did not change with the record');
      await expectStored(store, file, idA, written);
      version = written.__v;
    }
  },

  async 'text is kept or refused, never altered'(store, { file }) {
    const marks = checkedMarkPattern(store.delimiters);
    const texts = ['5 €', multiByteText, '😀', 'e\u0301', 'Grüße', 'a\tb', 'a\nb', `a\r${store.delimiters.am}b`];
    for (const text of texts) {
      if (marks.test(text.replace(store.delimiters.am, ''))) continue;
      expectSame('the record', (await roundTrip(store, file, text)) ?? text, text);
    }
  },

  async 'a byte that is not text is kept or refused, never altered'(store, { file }) {
    const marks = checkedMarkPattern(store.delimiters);
    for (const text of ['a\0b', 'a\x1bb', 'a\x81b', 'a\xfbb'].filter((each) => !marks.test(each)))
      expectSame('the record', (await roundTrip(store, file, text)) ?? text, text);

    const found = (await roundTrip(store, file, textWithInvalidByte)) ?? textWithInvalidByte;
    // In a single-byte encoding, E9 is rightly read as 'é'. A store with such an encoding refuses multi-byte text.
    if (found === 'café' && (await roundTrip(store, file, multiByteText)) === undefined) return;
    expectSame('the record', found, textWithInvalidByte);
  },

  async 'read gives one result for each id, in order, with null for a missing record'(store, { file }) {
    const first = await store.write(file, idA, '1', null);
    const second = await store.write(file, idB, '2', null);
    expectSame(
      'the results',
      (await store.read(file, [idB, 'mvschema.none', idA, idB])).map(idVersionAndText),
      [second, null, first, second].map(idVersionAndText),
    );
    expectSame('the results for no ids', await store.read(file, []), []);
  },

  async 'ids and files are kept apart'(store, { file, otherFile }) {
    const expected: unknown[] = [];
    for (const id of allCheckIds) {
      const outcome = await outcomeOf(() => store.write(file, id, id, null));
      // A store may refuse an unusual id, but only with a `DataValidationError`.
      if (outcome.status === 'rejected' && !(outcome.reason instanceof DataValidationError)) throw outcome.reason;
      expected.push(outcome.status === 'fulfilled' ? [id, id] : null);
    }
    expectSame(
      'the records',
      (await store.read(file, allCheckIds)).map((stored) => stored && [stored._id, stored.record]),
      expected,
    );
    await expectStored(store, otherFile, idA, null);
  },
};
