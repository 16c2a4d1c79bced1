import type { EncodingName, RecordWrite, ScanningStore, StoredRecord, StoreOptions } from 'mvschema';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { parseOptions } from '../parse-options.js';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { charsetOf } from '../../base/record/charset.js';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { isNonEmptyString } from '../../base/values/guards.js';
import { checkVersion, versionError } from '../../odm/stores/checks.js';
import {
  commitWrites,
  deleteFileRecord,
  lockNameOf,
  planWrite,
  readFileRecord,
  storedRecordOf,
  lockFolderOf,
  type PlannedWrite,
} from './change-records.js';
import { findFolderOfFile, type Folder, type DirectorySettings } from './folder.js';
import { listRecordIdsAndPaths } from './list-records.js';
import { contentToRecord } from './record-content.js';
import { readFile } from './record-file.js';
import { isLockHeld, removeAbandonedFolders } from './record-lock.js';

/** The options of `directoryStore`. */
export interface DirectoryStoreOptions {
  /** The encoding of the records and of their names. The default is `'utf-8'`. */
  readonly encoding?: EncodingName | undefined;
  /** How an id becomes a file's name: with QM's escapes, so that `1*2` is `1%A2`, or as it is. The default is `'qm'`. */
  readonly names?: 'qm' | 'plain' | undefined;
  /**
   * What ends a line. The default is `'\n'`, but while this is not set, a write is refused if it would put plain line
   * feeds in a record whose lines all end in `'\r\n'`.
   */
  readonly lineEnd?: '\n' | '\r\n' | undefined;
}

const optionSchemas = {
  names: v.optional(
    v.picklist(['qm', 'plain'], ({ input }) => `must be 'qm' or 'plain' (found ${describeValue(input)})`),
    'qm',
  ),
  lineEnd: v.optional(
    v.picklist(['\n', '\r\n'], ({ input }) => String.raw`must be '\n' or '\r\n' (found ${describeValue(input)})`),
  ),
};

function settingsOf(root: string, options: DirectoryStoreOptions): DirectorySettings {
  if (!isNonEmptyString(root)) refuse(`The root must be the path of a folder (found ${describeValue(root)}).`);
  checkOptionNames(options, ['encoding', 'names', 'lineEnd']);
  const { names, lineEnd } = parseOptions(optionSchemas, options);

  const warned = new Set<string>();
  function warn(subject: string, message: string): void {
    if (!warned.has(subject)) process.emitWarning(message, 'MvSchemaWarning');
    warned.add(subject);
  }
  return { root: resolve(root), charset: charsetOf(options.encoding ?? 'utf-8'), names, lineEnd, warn };
}

/**
 * A store of directory files: one folder under `root` for each file, and one file in it for each
 * record, as the databases keep them. Its records have `unicodeDelimiters`, and a version is a hash
 * of the bytes. Writes are atomic and safe among processes that use this store, but it does not take
 * the database's own record locks. A crash during `writeAll` can leave only the first of its records written.
 */
export function directoryStore(root: string, options: DirectoryStoreOptions = {}): ScanningStore {
  const settings = settingsOf(root, options);
  const work = lockFolderOf(settings);
  let swept: Promise<void> | undefined;

  /** Removes the temporary folders that killed writers left, before this store's first change. Errors are ignored. */
  const sweepOnce = (): Promise<void> => (swept ??= removeAbandonedFolders(work).catch(() => undefined));

  async function folderOf(file: string, { signal }: StoreOptions): Promise<Folder> {
    signal?.throwIfAborted();
    return findFolderOfFile(settings, file);
  }

  async function plan(write: RecordWrite, { signal }: StoreOptions): Promise<PlannedWrite> {
    signal?.throwIfAborted();
    await sweepOnce();
    return planWrite(settings, write);
  }

  return {
    delimiters: unicodeDelimiters,

    async read(file, ids, call = {}) {
      const folder = await folderOf(file, call);
      const records: (StoredRecord | null)[] = [];
      for (const id of ids) {
        call.signal?.throwIfAborted();
        const found = await readFileRecord(folder, id);
        records.push(found ? contentToRecord(folder, id, found) : null);
      }
      return records;
    },

    async write(file, id, record, expectedVersion, call = {}) {
      const planned = await plan({ file, id, record, expectedVersion }, call);
      await commitWrites(settings, [planned], call.signal);
      return storedRecordOf(planned);
    },

    async writeAll(writes, call = {}) {
      const plans: PlannedWrite[] = [];
      for (const write of writes) plans.push(await plan(write, call));
      await commitWrites(settings, plans, call.signal);
      return plans.map(storedRecordOf);
    },

    async delete(file, id, call = {}) {
      await sweepOnce();
      return deleteFileRecord(await folderOf(file, call), id, call.signal);
    },

    async deleteVersion(file, id, expectedVersion, call = {}) {
      await sweepOnce();
      const deleted = await deleteFileRecord(await folderOf(file, call), id, call.signal, (version) => {
        checkVersion(file, id, expectedVersion, version);
      });
      if (deleted === null) throw versionError(file, id, expectedVersion, null);
      return deleted;
    },

    isLocked: async (file, id, call = {}) => isLockHeld(work, lockNameOf(await folderOf(file, call), id)),

    async *scan(file, call = {}) {
      const folder = await folderOf(file, call);
      for (const { id, path } of await listRecordIdsAndPaths(folder)) {
        call.signal?.throwIfAborted();
        const found = await readFile(path);
        if (found) yield contentToRecord(folder, id, found);
      }
    },
  };
}
