import type { RecordStore, StoredRecord, StoreOptions } from 'mvschema';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { createIssue, type Problem } from '../../base/issues/issue.js';
import { RecordVersionError, StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { checkedMarkPattern } from '../../base/record/delimiters.js';
import { storeTraitsKey, type StoreTraits } from '../../odm/query/dialect.js';
import { checkVersion, versionError } from '../../odm/stores/checks.js';
import { callMvomSubroutine, type MvomConnection } from './call.js';
import type { MvomDocument } from './replies.js';

/**
 * The `__v` that this store gives an empty record, for which the server gives null. It can't be confused with the
 * server's own versions, which are hexadecimal.
 */
const emptyVersion = 'empty';
const notText: Problem = { code: 'unencodable', cause: 'holds a lone surrogate, which JSON text does not carry' };

// Tells a model to work as MVOM's own client does. Dates in a query are written in ISO form, because since 3.2.1 the
// server runs queries with the international date format. `increment` retries a locked record, because the server never
// waits for a lock in a save.
const habits: Record<typeof storeTraitsKey, StoreTraits> = {
  [storeTraitsKey]: { hasIsoDates: true, lockRetry: { times: 5, pauseMs: 1000 } },
};
/** The page size of a select for ids only. Such a page is a tenth of the server's default limit on an answer's size. */
const idsPerPage = 100_000;

const toStoredRecord = ({ _id, __v, record }: MvomDocument): StoredRecord => ({
  _id,
  __v: __v ?? emptyVersion,
  record,
});

/**
 * A store over an open MVOM `Connection`, which it asks for the server's marks and limits. The server checks
 * versions and foreign keys under its own record lock. The `context` of a call is passed on as MVOM's setup options.
 * It has `select` and `isLocked`; MVOM's server has nothing to build `deleteVersion` or `writeAll` on.
 * A filter on a date needs the server code of MVOM 3.2.1 or later.
 *
 * @example
 * ```js
 * await connection.open();
 * const Order = compileModel(await mvomStore(connection), order, 'ORDERS');
 * ```
 */
export async function mvomStore(connection: MvomConnection): Promise<RecordStore> {
  if (typeof Reflect.get(Object(connection), 'executeDbSubroutine') !== 'function')
    refuse('The connection must be an open MVOM Connection, which has executeDbSubroutine.');
  const { delimiters, limits } = await callMvomSubroutine(connection, 'getServerInfo', {});
  try {
    checkedMarkPattern(delimiters);
  } catch (cause) {
    throw new StoreError(`The server's marks arrive as ${JSON.stringify(delimiters)}. Check its encoding.`, { cause });
  }

  async function readOne(filename: string, id: string, options?: StoreOptions): Promise<StoredRecord | null> {
    const { result } = await callMvomSubroutine(connection, 'findById', { filename, id, projection: null }, options);
    return result && toStoredRecord(result);
  }

  return {
    ...habits,
    delimiters,
    dialect: 'unidata',
    // The longest sentence that the server can really run is one character shorter than the limit that it reports.
    limits: { ...limits, maxSentenceLength: limits.maxSentenceLength - 1 },
    checksForeignKeys: true,

    async read(filename, ids, options) {
      options?.signal?.throwIfAborted();
      const batch = { filename, ids, projection: null };
      const found = ids.length > 1 ? (await callMvomSubroutine(connection, 'findByIds', batch, options)).result : [];
      const records: (StoredRecord | null)[] = [];
      for (const [index, id] of ids.entries()) {
        // findByIds gives null both for a missing record and for a record that it failed to read. So each null is read
        // again with findById, which reports the failure.
        const document = found[index];
        records.push(document?._id === id ? toStoredRecord(document) : await readOne(filename, id, options));
      }
      return records;
    },

    async write(filename, id, record, expectedVersion, options = {}) {
      if (/\p{Cs}/u.test(record)) throw new DataValidationError([createIssue(notText, [])]);
      // The server treats the version '' as null, so '' must go through the same check as null below.
      const __v = expectedVersion === emptyVersion || expectedVersion === '' ? null : expectedVersion;
      // The server accepts the version null both for an empty record and for a missing one. Only a read tells which of
      // the two is stored.
      if (__v === null)
        checkVersion(filename, id, expectedVersion, (await readOne(filename, id, options))?.__v ?? null);

      const input = { filename, id, __v, record, foreignKeyDefinitions: options.foreignKeys ?? [] };
      const { result } = await callMvomSubroutine(connection, 'save', input, options).catch((error: unknown) => {
        // If the server refuses the version null, the record must exist, and the error can say so. If it refuses
        // another version, the record may have been either changed or deleted, so the general error stays.
        const recordExists = error instanceof RecordVersionError && __v === null;
        throw recordExists ? versionError(filename, id, expectedVersion, 'another') : error;
      });
      if (result.record !== record)
        throw new StoreError(
          `${describeRecordInFile(filename, id)} was saved, but with other text than was sent. The server's encoding may lack one of its characters.`,
        );
      return toStoredRecord(result);
    },

    async delete(filename, id, options) {
      const { result } = await callMvomSubroutine(connection, 'deleteById', { filename, id }, options);
      return result && toStoredRecord(result);
    },

    async select({ file, sentence, skip, limit: asked, idsOnly }, options) {
      const limit = idsOnly ? idsPerPage : asked;
      const paging = { ...(skip > 0 && { skip }), ...(limit !== undefined && { limit }) };
      const input = { filename: file, queryCommand: sentence, projection: idsOnly ? [] : null, ...paging };
      const { count, documents } = await callMvomSubroutine(connection, 'find', input, options);
      return { count, records: documents.map(toStoredRecord) };
    },

    async isLocked(filename, id, options) {
      return (await callMvomSubroutine(connection, 'checkForRecordLockById', { filename, id }, options)).result !== 0;
    },
  };
}
