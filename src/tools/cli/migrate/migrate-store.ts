// `mvschema migrate --store`: converts or restores the records of a database file in place.
//
// A record's text does not show whether it has the old or the new layout. Only the journal knows. So three rules hold
// for every write: the record must still have the hash that the journal has for it, the write must pass the version
// that the record was read at, and the journal must have announced the write on disk.

import { rmSync } from 'node:fs';
import { messageOf } from '../../../base/issues/describe-value.js';
import { StoreError, describeRecordInFile } from '../../../base/issues/store-errors.js';
import { textFormat } from '../../../base/record/record-format.js';
import { batchesOf } from '../../../base/values/collections.js';
import { hasCode } from '../../../files/system-error.js';
import type { RecordStore, StoredRecord } from '../../../odm/stores/record-store.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { rewriteRecordToNewLayout } from '../../migrate/carry-record.js';
import {
  hashOfText,
  matchesWriteInDoubt,
  recordStateOf,
  type JournalEntry,
  type JournalLine,
  type RecordState,
} from '../journal/journal-entries.js';
import type { Migration } from '../journal/journal-header.js';
import { beginJournal, readJournal, withJournal, type Journal } from '../journal/journal.js';
import type { LeftReason, NotedReason, Report, Summary } from './migrate-report.js';
import { readStoreFile } from '../input/read-store.js';
import { withProgress } from '../input/sources.js';
import { CommandError, type Terminal } from '../terminal.js';

interface StoreRun extends Migration {
  readonly store: RecordStore;
  readonly journal: string | undefined;
  /** From `--write`. Without it, the run is only a trial. */
  readonly writes: boolean;
  /** The ids from `--only`. Other records are ignored. */
  readonly only: ReadonlySet<string> | undefined;
  readonly report: Report;
  readonly terminal: Terminal;
}

/** The store refused a write because of its own options, such as its line ends, and stored nothing. */
class SetupError extends CommandError {}

/** The records that the report lists by id: those `left` unwritten, which fail the run, and those only `noted`. */
interface Remarks {
  readonly left: Map<string, LeftReason>;
  readonly noted: Map<string, NotedReason>;
}

/**
 * Returns whether a record is still to be migrated: it has the old layout or, in an undo, the new one. A record whose
 * layout is not certain is added to `left` or `noted`.
 */
function checkDueAndNoteDoubts(
  { isUndo }: StoreRun,
  { left, noted }: Remarks,
  id: string,
  state: RecordState,
): boolean {
  if (state === (isUndo ? 'new' : 'old')) return true;
  if (state === 'old' || state === 'new') left.delete(id);
  // A record that was edited after its conversion probably has the new layout, and a reverted one probably has the old.
  // If that is the layout which this run is to produce, a note is enough.
  else if (state === (isUndo ? 'reverted' : 'edited')) noted.set(id, state);
  else left.set(id, state);
  return false;
}

/**
 * Reads the whole file, or only the records from `--only`, and returns each record's hash by id. Calls `onDue` for each
 * record that is still to be migrated.
 */
async function hashRecordsAndVisitDue(
  run: StoreRun,
  entries: ReadonlyMap<string, JournalEntry> | undefined,
  remarks: Remarks,
  onDue?: (item: MarkedItem) => void,
): Promise<Map<string, string>> {
  const { store, file, terminal, only, report, delimiters } = run;
  const seen = new Map<string, string>();
  const unseen = (): string[] => [...(only ?? entries?.keys() ?? [])].filter((id) => !seen.has(id));

  function visitRecord(_id: string, record: string): void {
    if (seen.has(_id)) return;
    const entry = entries?.get(_id);
    const hash = hashOfText(record);
    seen.set(_id, hash);
    if (!checkDueAndNoteDoubts(run, remarks, _id, entries ? recordStateOf(entry, hash) : 'old')) return;
    if (entry?.hash === hash && entry.doubts.length > 0) remarks.noted.set(_id, 'retried');
    onDue?.({ _id, record, delimiters });
  }

  for await (const batch of withProgress(only ? [] : readStoreFile(store, file, terminal), terminal)) {
    for (const { _id, record } of batch) visitRecord(_id, record);
    await report.flush();
  }
  // A scan may miss a record while others write to the file, so any expected id that was not seen is read directly.
  for await (const [id, { record }] of readByIds(run, unseen())) visitRecord(id, record);
  for (const id of unseen()) {
    if (!entries) throw new CommandError(`--only names ${JSON.stringify(id)}, which is not a record of ${file}.`);
    remarks.noted.set(id, 'deleted');
  }
  return seen;
}

const batchSize = 100;

/** Reads records afresh, with their versions. Those that are gone are left out. */
async function* readByIds({ store, file }: StoreRun, ids: readonly string[]): AsyncGenerator<[string, StoredRecord]> {
  for (const batch of batchesOf(ids, batchSize)) {
    const records = await store.read(file, batch).catch((error: unknown) => {
      throw new CommandError(`The store could not read ${file}: ${messageOf(error)}`);
    });
    for (const [index, id] of batch.entries()) if (records[index]) yield [id, records[index]];
  }
}

/**
 * Throws if the file has none of the journal's records. They are unlikely to have all been deleted: `--store` probably
 * names another account, which the journal has no other way to detect.
 */
function refuseIfJournalRecordsGone(
  { file, journal, only }: StoreRun,
  entries: ReadonlyMap<string, JournalEntry>,
  seen: ReadonlyMap<string, string>,
): void {
  const sought = [...entries.keys()].filter((id) => only?.has(id) ?? true);
  if (sought.length > 0 && !sought.some((id) => seen.has(id)))
    throw new CommandError(
      `${file} has none of the records of the journal ${String(journal)}, such as ${JSON.stringify(sought[0])}, so nothing was written. Check that --store names the account that the journal was written for.`,
    );
}

/**
 * Adds the missing `done` line for each write that an interrupted run made but did not get to note. This is done first,
 * because once someone changes such a record, there is no telling whether the write was made.
 */
async function settleWritesInDoubt(run: StoreRun, journal: Journal, { noted }: Remarks): Promise<void> {
  const ids = [...journal.entries].flatMap(([id, { doubts }]) => (doubts.length > 0 ? [id] : []));
  for await (const [id, { record }] of readByIds(run, ids)) {
    const entry = journal.entries.get(id);
    const hash = hashOfText(record);
    if (!entry || !matchesWriteInDoubt(entry, hash)) continue;
    journal.note({ step: 'done', id, hash });
    noted.set(id, 'landed');
  }
}

/** Converts or restores one record, and says whether it was written. */
async function convertOrRestoreRecord(
  run: StoreRun,
  journal: Journal,
  remarks: Remarks,
  id: string,
  stored: StoredRecord,
): Promise<boolean> {
  const { store, file, plan, isUndo } = run;
  const { record: old, __v: version } = stored;
  const entry = journal.entries.get(id);
  const hash = hashOfText(old);
  if (!checkDueAndNoteDoubts(run, remarks, id, recordStateOf(entry, hash))) return false;
  // Leave the record unless it is exactly as it was before any write in doubt. The same bytes at another version mean
  // that someone has written the record since, which shows in a store whose versions are not just hashes.
  if (entry?.hash !== hash || entry.doubts.some((doubt) => doubt.version !== version)) {
    remarks.noted.delete(id);
    remarks.left.set(id, 'interrupted');
    return false;
  }

  const result = isUndo
    ? { record: journal.oldRecord(entry) }
    : rewriteRecordToNewLayout(plan, old, textFormat(store.delimiters));
  if (!('record' in result)) {
    run.report.refuse(id, result.issues);
    return false;
  }

  const write = { id, version, hash: hashOfText(result.record) };
  const line: JournalLine = isUndo ? { step: 'restore', ...write } : { step: 'convert', ...write, old };
  journal.note(line);
  let written: StoredRecord;
  try {
    written = await store.write(file, id, result.record, version);
  } catch (error) {
    const isTriggerRefusal = error instanceof StoreError && error.triggerReturnCode !== undefined;
    // Only these errors promise that nothing was stored.
    if (!isTriggerRefusal && !hasCode(error, 'record_version', 'record_locked', 'data_validation', 'invalid_parameter'))
      throw new CommandError(
        `${describeRecordInFile(file, id)} may or may not have been written, so the run stops. Run the same command again once this is mended: ${messageOf(error)}`,
      );
    journal.note({ step: 'failed', id });
    if (hasCode(error, 'invalid_parameter'))
      throw new SetupError(`${describeRecordInFile(file, id)} was not written, and the run stops: ${messageOf(error)}`);
    if (isTriggerRefusal) run.terminal.warn(error.message);
    if (hasCode(error, 'record_version')) remarks.left.set(id, isUndo ? 'edited' : 'changed');
    else remarks.left.set(id, hasCode(error, 'record_locked') ? 'locked' : 'rejected');
    return false;
  }

  journal.note({ step: 'done', id, hash: hashOfText(written.record) });
  if (written.record !== result.record) remarks.noted.set(id, 'altered');
  return true;
}

/** Tries every record without writing. Then, with `--write` and if no record was refused, writes those that change. */
export async function migrateStore(run: StoreRun): Promise<Summary> {
  const { journal: path, isUndo, report, terminal } = run;
  const history = path === undefined ? undefined : await readJournal(path, run);
  if (isUndo && !history?.entries)
    throw new CommandError(`There is no journal at ${String(path)}, so there is nothing to undo.`);
  const remarks: Remarks = { left: new Map(), noted: new Map() };
  const due: string[] = [];
  let records = 0;
  let written = 0;
  let action: Summary['action'] = 'none';

  async function tryAll(): Promise<Map<string, string>> {
    const seen = await hashRecordsAndVisitDue(run, history?.entries, remarks, (item) => {
      if (isUndo || (report.attempt(item) ?? item.record) !== item.record) due.push(item._id);
    });
    if (history?.entries) refuseIfJournalRecordsGone(run, history.entries, seen);
    records = seen.size;
    // This is only a warning, since the file may really be empty. Its journal is still of use: it keeps a second run
    // from converting records that are created later, in the new layout.
    if (records === 0)
      terminal.warn(
        `${run.file} has no records. If that is the wrong file or account, use a new journal for the right one.`,
      );
    return seen;
  }

  async function writeAll(journal: Journal): Promise<void> {
    action = isUndo ? 'restored' : 'converted';
    for await (const [id, stored] of readByIds(run, due)) {
      if (await convertOrRestoreRecord(run, journal, remarks, id, stored)) terminal.progress(++written);
    }
    // Read the file once more, to report the records that others created or changed during the run.
    records = (await hashRecordsAndVisitDue(run, journal.entries, remarks)).size;
  }

  try {
    if (!run.writes || path === undefined) await tryAll();
    else if (history?.entries) {
      await withJournal(path, history, async (journal) => {
        await settleWritesInDoubt(run, journal, remarks);
        await tryAll();
        if (!report.hasRefused()) await writeAll(journal);
      });
    } else {
      const seen = await tryAll();
      if (!report.hasRefused()) await withJournal(path, await beginJournal(path, run, seen), writeAll);
    }
  } catch (error) {
    if (!(error instanceof SetupError) || path === undefined) throw error;
    // A SetupError is mended by changing the store's options. That may change how records are decoded, so the journal's
    // hashes would no longer match. A used journal must be undone first, and an unused one is deleted.
    if (history?.entries || written > 0)
      throw new CommandError(
        `${error.message} The journal holds only for the store's present options: before you change them, --undo, and then start a new journal.`,
      );
    rmSync(path);
    throw new CommandError(`${error.message} Nothing was written, and no journal is kept.`);
  }
  return { ...remarks, action, isUndo, records, due: due.length, written, rejected: 0 };
}
