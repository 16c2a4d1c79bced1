/* eslint-disable @typescript-eslint/require-await -- a store is asynchronous, even one that never waits */
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { describeRecordInFile } from '../../base/issues/store-errors.js';
import { latin1Delimiters, checkedMarkPattern, type Delimiters } from '../../base/record/delimiters.js';
import { hasUnexpectedUnicodeMarks, unexpectedUnicodeMarks } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { checkVersion, checkNoRecordWrittenTwice, versionError } from './checks.js';
import type { RecordWrite, ScanningStore, StoredRecord } from './record-store.js';

/**
 * A store in memory, for tests. It copies `files`, which is `{ FILE: { id: record } }`.
 * It has `scan`, `deleteVersion`, `writeAll` and `isLocked`, and honours `signal`.
 *
 * @example
 * ```ts
 * import { memoryStore } from 'mvschema';
 *
 * const store = memoryStore({ PEOPLE: { 1: 'Ann' } });
 * (await store.read('PEOPLE', ['1', '2'])).map((found) => found?.record); // => ['Ann', undefined]
 * ```
 */
export function memoryStore(
  files: Readonly<Record<string, Readonly<Record<string, string>>>> = {},
  options: { readonly delimiters?: Delimiters | undefined } = {},
): ScanningStore {
  checkOptionNames(options, ['delimiters']);
  const { delimiters = latin1Delimiters } = options;
  checkedMarkPattern(delimiters);
  const contents = new Map<string, Map<string, StoredRecord>>();
  let writes = 0;

  const get = (file: string, id: string): StoredRecord | null => contents.get(file)?.get(id) ?? null;

  function check({ file, id, record, expectedVersion }: RecordWrite): void {
    checkVersion(file, id, expectedVersion, get(file, id)?.__v ?? null);
    checkRecordIsString(file, id, record);
  }

  function put(file: string, _id: string, record: string): StoredRecord {
    const stored = Object.freeze({ _id, __v: String(++writes), record });
    contents.set(file, (contents.get(file) ?? new Map<string, StoredRecord>()).set(_id, stored));
    return stored;
  }

  for (const [file, records] of Object.entries(files)) {
    for (const [id, record] of Object.entries(records)) {
      checkRecordIsString(file, id, record);
      if (hasUnexpectedUnicodeMarks(record, textFormat(options.delimiters)))
        refuse(`${describeRecordInFile(file, id)} ${unexpectedUnicodeMarks.cause}.`);
      put(file, id, record);
    }
  }

  return {
    delimiters,
    async read(file, ids, { signal } = {}) {
      signal?.throwIfAborted();
      return ids.map((id) => get(file, id));
    },
    async write(file, id, record, expectedVersion, { signal } = {}) {
      signal?.throwIfAborted();
      check({ file, id, record, expectedVersion });
      return put(file, id, record);
    },
    async writeAll(writes, { signal } = {}) {
      signal?.throwIfAborted();
      checkNoRecordWrittenTwice(writes);
      writes.forEach(check);
      return writes.map(({ file, id, record }) => put(file, id, record));
    },
    async delete(file, id, { signal } = {}) {
      signal?.throwIfAborted();
      const stored = get(file, id);
      contents.get(file)?.delete(id);
      return stored;
    },
    async deleteVersion(file, id, expectedVersion, { signal } = {}) {
      signal?.throwIfAborted();
      const stored = get(file, id);
      if (stored?.__v !== expectedVersion) throw versionError(file, id, expectedVersion, stored?.__v ?? null);
      contents.get(file)?.delete(id);
      return stored;
    },
    async isLocked(_file, _id, { signal } = {}) {
      signal?.throwIfAborted();
      // Each change is one synchronous step, so there is never a lock to see.
      return false;
    },
    async *scan(file, { signal } = {}) {
      signal?.throwIfAborted();
      for (const stored of [...(contents.get(file)?.values() ?? [])]) {
        yield stored;
        signal?.throwIfAborted();
      }
    },
  };
}

function checkRecordIsString(file: string, id: string, record: unknown): void {
  if (typeof record !== 'string') refuse(`Record '${id}' of ${file} must be a string (found ${describeKind(record)}).`);
}
