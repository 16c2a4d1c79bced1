import { rmSync } from 'node:fs';
import { messageOf } from '../../../base/issues/describe-value.js';
import { StoreError, recordName } from '../../../base/issues/store-errors.js';
import { textFormat } from '../../../base/record/record-format.js';
import { batchesOf } from '../../../base/values/collections.js';
import { hasCode } from '../../../files/system-error.js';
import type { RecordStore, StoredRecord } from '../../../odm/stores/record-store.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { carryRecord } from '../../migrate/carry-record.js';
import {
  hashOf,
  hasLanded,
  standingOf,
  type Entry,
  type JournalLine,
  type Standing,
} from '../journal/journal-entries.js';
import type { Migration } from '../journal/journal-header.js';
import { beginJournal, readJournal, withJournal, type Journal } from '../journal/journal.js';
import type { LeftReason, NotedReason, Report, Summary } from './migrate-report.js';
import { readStore } from '../input/read-store.js';
import { withProgress } from '../input/sources.js';
import { CommandError, type Terminal } from '../terminal.js';

// A record does not show its layout. So one is written only while it has the very bytes that the journal knows the
// layout of, with the version that those were read at, and only after the journal says so on disk.

export interface StoreRun extends Migration {
  readonly store: RecordStore;
  readonly journal: string | undefined;
  readonly writes: boolean;
  /** From `--only`. */
  readonly only: ReadonlySet<string> | undefined;
  readonly report: Report;
  readonly terminal: Terminal;
}

/** The store refused a write for how it is set up, and stored nothing. */
class SetupError extends CommandError {}

/** The records to be named. */
interface Named {
  readonly left: Map<string, LeftReason>;
  readonly noted: Map<string, NotedReason>;
}

/** Whether a record still has the layout that this run takes it from. One whose layout is not known is named. */
function isDue({ isUndo }: StoreRun, { left, noted }: Named, id: string, standing: Standing): boolean {
  if (standing === (isUndo ? 'new' : 'old')) return true;
  if (standing === 'old' || standing === 'new') left.delete(id);
  // These have the layout that the run leads to, as far as can be told.
  else if (standing === (isUndo ? 'reverted' : 'edited')) noted.set(id, standing);
  else left.set(id, standing);
  return false;
}

/** Reads the whole file, and gives the hash of each record by its id. `onDue` gets those that are yet to be carried over. */
async function survey(
  run: StoreRun,
  entries: ReadonlyMap<string, Entry> | undefined,
  named: Named,
  onDue?: (item: MarkedItem) => void,
): Promise<Map<string, string>> {
  const { store, file, terminal, only, report, delimiters } = run;
  const seen = new Map<string, string>();
  const unseen = (): string[] => [...(only ?? entries?.keys() ?? [])].filter((id) => !seen.has(id));

  function look(_id: string, record: string): void {
    if (seen.has(_id)) return;
    const entry = entries?.get(_id);
    const hash = hashOf(record);
    seen.set(_id, hash);
    if (!isDue(run, named, _id, entries ? standingOf(entry, hash) : 'old')) return;
    if (entry?.hash === hash && entry.doubts.length > 0) named.noted.set(_id, 'retried');
    onDue?.({ _id, record, delimiters });
  }

  for await (const batch of withProgress(only ? [] : readStore(store, file, terminal), terminal)) {
    for (const { _id, record } of batch) look(_id, record);
    await report.flush();
  }
  // A listing may miss a record while the file changes.
  for await (const [id, { record }] of readAll(run, unseen())) look(id, record);
  for (const id of unseen()) {
    if (!entries) throw new CommandError(`--only names ${JSON.stringify(id)}, which is not a record of ${file}.`);
    named.noted.set(id, 'deleted');
  }
  return seen;
}

const batchSize = 100;

/** Reads records afresh, with their versions. Those that are gone are left out. */
async function* readAll({ store, file }: StoreRun, ids: readonly string[]): AsyncGenerator<[string, StoredRecord]> {
  for (const batch of batchesOf(ids, batchSize)) {
    const records = await store.read(file, batch).catch((error: unknown) => {
      throw new CommandError(`The store could not read ${file}: ${messageOf(error)}`);
    });
    for (const [index, id] of batch.entries()) if (records[index]) yield [id, records[index]];
  }
}

/** Fails a run that would take every record for deleted. A journal can't tell one database from another. */
function checkFoundAny(
  { file, journal, only }: StoreRun,
  entries: ReadonlyMap<string, Entry>,
  seen: ReadonlyMap<string, string>,
): void {
  const sought = [...entries.keys()].filter((id) => only?.has(id) ?? true);
  if (sought.length > 0 && !sought.some((id) => seen.has(id)))
    throw new CommandError(
      `${file} has none of the records of the journal ${String(journal)}, such as ${JSON.stringify(sought[0])}, so nothing was written. Check that --store names the account that the journal was written for.`,
    );
}

/** Notes each write that a stopped run made but did not get to note. Once someone changes such a record, it can't be told. */
async function settleDoubts(run: StoreRun, journal: Journal, { noted }: Named): Promise<void> {
  const ids = [...journal.entries].flatMap(([id, { doubts }]) => (doubts.length > 0 ? [id] : []));
  for await (const [id, { record }] of readAll(run, ids)) {
    const entry = journal.entries.get(id);
    const hash = hashOf(record);
    if (!entry || !hasLanded(entry, hash)) continue;
    journal.note({ step: 'done', id, hash });
    noted.set(id, 'landed');
  }
}

/** Converts or restores one record, and says whether it was written. */
async function writeRecord(
  run: StoreRun,
  journal: Journal,
  named: Named,
  id: string,
  stored: StoredRecord,
): Promise<boolean> {
  const { store, file, plan, isUndo } = run;
  const { record: old, __v: version } = stored;
  const entry = journal.entries.get(id);
  const hash = hashOf(old);
  if (!isDue(run, named, id, standingOf(entry, hash))) return false;
  // A version that is more than a hash shows that someone has written the same bytes back.
  if (entry?.hash !== hash || entry.doubts.some((doubt) => doubt.version !== version)) {
    named.noted.delete(id);
    named.left.set(id, 'interrupted');
    return false;
  }

  const result = isUndo ? { record: journal.oldRecord(entry) } : carryRecord(plan, old, textFormat(store.delimiters));
  if (!('record' in result)) {
    run.report.refuse(id, result.issues);
    return false;
  }

  const write = { id, version, hash: hashOf(result.record) };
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
        `${recordName(file, id)} may or may not have been written, so the run stops. Run the same command again once this is mended: ${messageOf(error)}`,
      );
    journal.note({ step: 'failed', id });
    if (hasCode(error, 'invalid_parameter'))
      throw new SetupError(`${recordName(file, id)} was not written, and the run stops: ${messageOf(error)}`);
    if (isTriggerRefusal) run.terminal.warn(error.message);
    const isLocked = hasCode(error, 'record_locked');
    named.left.set(
      id,
      hasCode(error, 'record_version') ? (isUndo ? 'edited' : 'changed') : isLocked ? 'locked' : 'rejected',
    );
    return false;
  }

  journal.note({ step: 'done', id, hash: hashOf(written.record) });
  if (written.record !== result.record) named.noted.set(id, 'altered');
  return true;
}

/** Tries every record and then, if the run `writes` and none was refused, writes those that change. */
export async function migrateStore(run: StoreRun): Promise<Summary> {
  const { journal: path, isUndo, report, terminal } = run;
  const history = path === undefined ? undefined : await readJournal(path, run);
  if (isUndo && !history?.entries)
    throw new CommandError(`There is no journal at ${String(path)}, so there is nothing to undo.`);
  const named: Named = { left: new Map(), noted: new Map() };
  const due: string[] = [];
  let records = 0;
  let written = 0;
  let action: Summary['action'] = 'none';

  async function tryAll(): Promise<Map<string, string>> {
    const seen = await survey(run, history?.entries, named, (item) => {
      if (isUndo || (report.attempt(item) ?? item.record) !== item.record) due.push(item._id);
    });
    if (history?.entries) checkFoundAny(run, history.entries, seen);
    records = seen.size;
    // The file may be empty indeed. Its journal then keeps a second run from converting records that are made later.
    if (records === 0)
      terminal.warn(
        `${run.file} has no records. If that is the wrong file or account, use a new journal for the right one.`,
      );
    return seen;
  }

  async function writeAll(journal: Journal): Promise<void> {
    action = isUndo ? 'restored' : 'converted';
    for await (const [id, stored] of readAll(run, due)) {
      if (await writeRecord(run, journal, named, id, stored)) terminal.progress(++written);
    }
    // What others have created or changed meanwhile must be named too.
    records = (await survey(run, journal.entries, named)).size;
  }

  try {
    if (!run.writes || path === undefined) await tryAll();
    else if (history?.entries) {
      await withJournal(path, history, async (journal) => {
        await settleDoubts(run, journal, named);
        await tryAll();
        if (!report.hasRefused()) await writeAll(journal);
      });
    } else {
      const seen = await tryAll();
      if (!report.hasRefused()) await withJournal(path, await beginJournal(path, run, seen), writeAll);
    }
  } catch (error) {
    if (!(error instanceof SetupError) || path === undefined) throw error;
    // Other options may give each record other text, which the journal would take for someone's change.
    if (history?.entries || written > 0)
      throw new CommandError(
        `${error.message} The journal holds only for the store's present options: before you change them, --undo, and then start a new journal.`,
      );
    rmSync(path);
    throw new CommandError(`${error.message} Nothing was written, and no journal is kept.`);
  }
  return { ...named, action, isUndo, records, due: due.length, written, rejected: 0 };
}
