import { describeKind } from '../issues/describe-value.js';
import { addIssue, createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { Delimiters } from './delimiters.js';
import { maxCellsPerAttribute, maxRecordSize, recordTooLarge, tooManyCells } from './limits.js';
import { encodeCellText, type RecordFormat } from './record-format.js';

/**
 * A record as nested arrays: attributes, then values, then subvalues, with `null` for empty.
 *
 * @example
 * ```ts
 * import type { MvRecord } from 'mvschema';
 *
 * const record: MvRecord = ['Ann', null, ['a', ['b', 'c']]]; // Ann^^a]b|c
 * ```
 */
export type MvRecord = (string | null | (string | null | (string | null)[])[])[];

type GivenCell = string | null | undefined;

/** An {@link MvRecord} as an argument: it may be read-only, and may have `undefined` for an empty cell. */
export type GivenMvRecord = readonly (GivenCell | readonly (GivenCell | readonly GivenCell[])[])[];

export function toMvRecord(record: string, { am, vm, svm }: Delimiters): MvRecord {
  if (record === '') return [];
  const toCell = (text: string): string | null => (text === '' ? null : text);
  const toValue = (text: string): string | null | (string | null)[] =>
    text.includes(svm) ? text.split(svm).map(toCell) : toCell(text);
  return record
    .split(am)
    .map((text) => (text.includes(vm) || text.includes(svm) ? text.split(vm).map(toValue) : toCell(text)));
}

/**
 * Joins nested arrays into a record string. A cell that can't be stored is left empty and reported in `issues`, at a
 * path such as `['_raw', 6, 1]`.
 */
export function fromMvRecord(record: readonly unknown[], format: RecordFormat, issues: Issue[]): string {
  const marks = [format.am, format.vm, format.svm];
  const indexes: number[] = [];
  let size = 0;

  function join(cell: unknown): string {
    if (cell === null || cell === undefined || size > maxRecordSize) return '';
    const mark = marks[indexes.length];
    if (mark !== undefined && Array.isArray(cell)) {
      if (indexes.length > 0 && cell.length > maxCellsPerAttribute) return leaveOut(tooManyCells);
      size += Math.max(cell.length - 1, 0);
      const parts: string[] = [];
      for (let index = 0; index < cell.length && size <= maxRecordSize; index++) {
        indexes.push(index);
        parts.push(join(cell[index]));
        indexes.pop();
      }
      return parts.join(mark);
    }
    if (typeof cell !== 'string')
      return leaveOut({ code: 'invalid_type', cause: 'must be a string or null' }, describeKind(cell));
    const stored = encodeCellText(format, cell);
    if (typeof stored !== 'string') return leaveOut(stored);
    size += stored.length;
    return stored;
  }

  function leaveOut(problem: Problem, found?: string): string {
    addIssue(issues, createIssue(problem, ['_raw', ...indexes], indexes.map((index) => index + 1).join('.'), found));
    return '';
  }

  const text = join(record);
  if (size > maxRecordSize) addIssue(issues, createIssue(recordTooLarge, []));
  return text;
}
