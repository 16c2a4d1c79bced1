// Counts what `mvschema migrate` changes, refuses and leaves, and prints the report as text or as JSON.

import type { Issue } from '../../../base/issues/issue.js';
import { textFormat } from '../../../base/record/record-format.js';
import { groupBy } from '../../../base/values/collections.js';
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';
import type { ScalarField } from '../../../definition/field-tree.js';
import { checkId } from '../../../runtime/validation/check-id.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { describeCount } from '../../audit/wording.js';
import { rewriteRecordToNewLayout } from '../../migrate/carry-record.js';
import { newCipherDecryptsOld } from '../../migrate/convert-column.js';
import type { FieldPair, MigrationPlan } from '../../migrate/plan.js';
import { describeRecordPosition } from '../commands/decode-records.js';
import { describeDictionaryChanges, type DictionaryChanges } from './migrate-dictionary.js';
import { printableLines, type Terminal } from '../terminal.js';

/** Why a record was not written, though it may need to be. Any of these fails the run. */
const leftBecause = {
  created: 'was created after the migration began, so its layout is not known',
  changed: 'was changed by someone else while it had the old layout, so its layout is not known',
  interrupted: 'was being written when a run stopped, and someone has changed it, so its layout is not known',
  edited: 'was changed by someone else after it was converted, and restoring it would lose that',
  reverted:
    'was converted, and has its old bytes again. Someone may have put them back, or have meant them in the new layout',
  locked: 'is locked. Run the same command again',
  rejected: "was refused by a trigger, or by a store that can't hold its new text",
};

/** The notes that the report may make about a record. None of them fails the run. */
const notedBecause = {
  edited:
    'changed by someone else after being converted, and taken to have the new layout, though an earlier copy may have been written back',
  reverted: 'converted, but found with the old bytes again',
  altered: 'stored with other text than was sent, as by a trigger',
  deleted: 'deleted since the migration began',
  landed: 'being written when a run stopped, found as that write would leave it, and taken as written',
  retried: 'being written when a run stopped, found as it was before, and taken as not written',
};

export type LeftReason = keyof typeof leftBecause;
export type NotedReason = keyof typeof notedBecause;

/** A count of records, with the ids of some of them as examples. */
interface Tally {
  records: number;
  readonly ids: string[];
}

/** The outcome of a run. */
export interface Summary {
  /** What became of the records that needed a change. */
  readonly action: 'none' | 'exported' | 'converted' | 'restored';
  readonly isUndo: boolean;
  readonly records: number;
  /** How many records needed a change. */
  readonly due: number;
  /** How many of the records that needed a change were written. */
  readonly written: number;
  /** How many input lines or files could not be read. */
  readonly rejected: number;
  /** The records that were left unwritten, by id. */
  readonly left: ReadonlyMap<string, LeftReason>;
  readonly noted: ReadonlyMap<string, NotedReason>;
}

export interface Report {
  /**
   * Returns the record's text in the new layout, and counts the fields that change. If the record can't be converted,
   * this reports it as refused and returns `undefined`. Nothing is written.
   */
  attempt(item: MarkedItem): string | undefined;
  /** Reports a record that can't be converted. */
  refuse(id: string, issues: readonly Issue[]): void;
  hasRefused(): boolean;
  /** Prints the refusals since the last call, because there may be too many to keep in memory until the end. */
  flush(): Promise<void>;
  /** Prints the rest of the report. Returns `true` if no record was refused or left unwritten. */
  finish(summary: Summary, dictionary?: DictionaryChanges): Promise<boolean>;
}

const idsShown = 3;
const jsonStart = '{\n  "refused": [';

function describeTally({ records, ids }: Tally): string {
  const shown = ids.slice(0, idsShown).map((id) => describeRecordPosition(id, undefined));
  const total = describeCount(records, 'record');
  if (records === 0) return total;
  return `${total}${records > shown.length ? ', such as' : ':'} ${shown.join(', ')}`;
}

/** Lists the changes to each field of the new schema, such as `renamed from total`. Unchanged fields are left out. */
function changesByField({ pairs, fills, convert }: MigrationPlan): Map<ScalarField, string[]> {
  const byField = new Map<ScalarField, string[]>();
  for (const { from, to, changes } of pairs) {
    const all = from.name === to.name ? [...changes] : [`renamed from ${from.name}`, ...changes];
    if (all.length > 0) byField.set(to, all);
  }
  for (const { field, pair } of fills)
    if (!pair) byField.set(field, ['new', convert.has(field.name) ? 'computed by convert' : 'filled with its default']);
  return byField;
}

export function createMigrationReport(plan: MigrationPlan, terminal: Terminal, isJson: boolean): Report {
  const tallies = new Map<ScalarField, { changes: string[]; changed: Tally; unreadable: Tally }>(
    Array.from(changesByField(plan), ([field, changes]) => [
      field,
      { changes, changed: { records: 0, ids: [] }, unreadable: { records: 0, ids: [] } },
    ]),
  );
  let refused = 0;
  let unprinted = '';

  function count(tally: Tally | undefined, id: string): void {
    if (tally && tally.records++ < idsShown) tally.ids.push(id);
  }

  function refuse(id: string, issues: readonly Issue[]): void {
    unprinted += isJson
      ? `${refused === 0 ? jsonStart : ','}\n    ${JSON.stringify({ id, issues })}`
      : printableLines(
          issues.map(
            ({ position, code, message }) => `refused: ${describeRecordPosition(id, position)}  ${code}: ${message}`,
          ),
        );
    refused++;
  }

  async function flush(): Promise<void> {
    const text = unprinted;
    unprinted = '';
    if (text !== '') await terminal.print(text);
  }

  return {
    refuse,
    flush,
    hasRefused: () => refused > 0,

    attempt({ _id, record, delimiters }) {
      const format = textFormat(delimiters);
      const breaksIdRule = plan.after.matchesId?.(_id) === false && plan.before.matchesId?.(_id) !== false;
      const carried = breaksIdRule
        ? { issues: checkId(_id, plan.after, format) }
        : rewriteRecordToNewLayout(plan, record, format);
      if (carried.issues) {
        refuse(_id, carried.issues);
        return undefined;
      }
      for (const field of carried.changed) count(tallies.get(field)?.changed, _id);
      if (carried.unreadable.length > 0)
        for (const pair of new Set(carried.unreadable)) count(tallies.get(pair.to)?.unreadable, _id);
      return carried.record;
    },

    async finish(summary, dictionary) {
      const { action, isUndo, records, due, written, rejected } = summary;
      const fields = [...(isUndo ? [] : tallies)].map(([{ name }, { changes, changed, unreadable }]) => ({
        field: name,
        changes,
        ...changed,
        unreadable,
      }));
      const left = Array.from(summary.left, ([id, reason]) => ({ id, reason }));
      const noted = Array.from(summary.noted, ([id, reason]) => ({ id, reason }));
      const notes = closingAdviceOf(plan, summary);
      if (isJson) {
        const rest = { fields, left, noted, dictionary, notes, records, due, written, rejected, action };
        unprinted += `${refused === 0 ? jsonStart : '\n  '}],${JSON.stringify(rest, undefined, 2).slice(1)}\n`;
      } else {
        unprinted += printableLines([
          ...fields.flatMap(({ field, changes, unreadable, ...changed }) => [
            `${field}: ${changes.join(', ')}. It changes in ${describeTally(changed)}.`,
            ...(unreadable.records === 0
              ? []
              : [
                  `  A cell that can't be read keeps its text, whatever the new form or cipher, in ${describeTally(unreadable)}.`,
                ]),
          ]),
          ...left.map(({ id, reason }) => `left: ${describeRecordPosition(id, undefined)} ${leftBecause[reason]}.`),
          ...Array.from(
            groupBy(noted, ({ reason }) => reason),
            ([reason, group]) =>
              `note: ${describeTally({ records: group.length, ids: group.map(({ id }) => id) })}: ${notedBecause[reason]}.${group.length > idsShown ? ' --json lists them all.' : ''}`,
          ),
          ...(dictionary ? describeDictionaryChanges(dictionary) : []),
          ...notes.map((note) => `note: ${note}`),
          closingLineOf(summary, refused),
        ]);
      }
      await flush();
      return refused === 0 && left.length === 0;
    },
  };
}

/**
 * Whether a field's ciphertext is copied unchanged although the new schema may encrypt with another key. That happens
 * with a key ring, which still decrypts with its old keys but encrypts with the newest.
 */
function mayKeepOldKey(pair: FieldPair): boolean {
  const { from, to, isComputed } = pair;
  if (!from.cipher || !to.cipher || isComputed || !newCipherDecryptsOld(pair)) return false;
  const probe = '1234567890123456';
  return tryOrUndefined(() => from.cipher?.encrypt(probe) === to.cipher?.encrypt(probe)) !== true;
}

/** Returns the advice at the end of the report, which is about the migration as a whole. */
function closingAdviceOf({ pairs, dropped, added }: MigrationPlan, { due, isUndo, left }: Summary): string[] {
  const namesOf = (test: (pair: FieldPair) => unknown): string[] =>
    isUndo ? [] : pairs.filter(test).map(({ to }) => to.name);
  const noteAbout = (names: readonly string[], note: string): string[] =>
    names.length === 0 ? [] : [`${names.join(', ')}: ${note}`];
  const hasUnknownLayout = [...left.values()].some((reason) => reason !== 'locked' && reason !== 'rejected');
  return [
    ...noteAbout(isUndo ? [] : dropped, 'only in the old schema. What is stored there stays.'),
    ...noteAbout(isUndo ? [] : added, 'only in the new schema. Nothing is moved there.'),
    ...noteAbout(
      namesOf(({ from, to }) => to.cipher && !from.cipher),
      'a journal holds the old records, and so the plaintext, as an old export does. Delete it once you are sure that you will not resume or undo.',
    ),
    ...noteAbout(
      namesOf(mayKeepOldKey),
      'the new schema reads the stored ciphertext, so each cell stays under the key that it has. To put it under the newest key of a key ring, give --convert a module with (old) => old for the field.',
    ),
    ...(due > 0
      ? ['BASIC programs, dictionaries and indexes that use these fields must change together with the data.']
      : []),
    ...(hasUnknownLayout
      ? [
          `Look at each record that was left. To convert those that have the ${isUndo ? 'new layout back, swap the modules, and' : 'old layout,'} give their ids to --only, with a new journal.`,
        ]
      : []),
  ];
}

/** Returns the report's last line, such as `Converted 8 of 10 records, 2 left.` */
function closingLineOf({ action, isUndo, records, due, written, rejected, left }: Summary, refused: number): string {
  const all = describeCount(records, 'record');
  const dueCount = due.toLocaleString('en');
  const writtenCount = written.toLocaleString('en');
  const outcomes = {
    none: `Tried ${all}: ${dueCount} would ${isUndo ? 'be restored' : 'change'}`,
    exported: `Wrote ${all}: ${dueCount} changed`,
    converted: `Converted ${writtenCount} of ${all}`,
    restored: `Restored ${writtenCount} of ${all}`,
  };
  const faults = [
    ...(refused > 0 ? [`${refused.toLocaleString('en')} refused`] : []),
    ...(left.size > 0 ? [`${left.size.toLocaleString('en')} left`] : []),
    ...(rejected > 0 ? [`${describeCount(rejected, 'line')} could not be read`] : []),
  ];
  return `${[outcomes[action], ...faults].join(', ')}.${action === 'none' ? ' Nothing was written.' : ''}`;
}
