// Cuts the lines of a captured `LIST DICT` at its columns, and gathers the lines of each dictionary item.

import { describeValue } from '../../../base/issues/describe-value.js';
import { describeCount } from '../../audit/wording.js';
import type { ScreenLine } from './capture-lines.js';
import type { ListingColumn, Pages } from './capture-pages.js';
import type { ColumnName } from './columns.js';
import { refuseListingLine } from './row.js';

/**
 * A cell as it was printed, wrapped over lines. `pieces` has its text on each line, up to the last line with any text.
 */
export interface WrappedCell {
  readonly pieces: readonly string[];
  readonly width: number;
  /** Whether a blank line or the top of a page lies between two of the pieces. */
  readonly isInterrupted: boolean;
}

export interface WrappedRow {
  readonly line: number;
  readonly cell: (name: ColumnName) => WrappedCell;
}

/**
 * Removes trailing spaces. `trimEnd` would also remove the byte A0, which may be the last byte of a letter in UTF-8.
 */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

/** Returns the line's text under each heading. The last column runs to the end of the line. */
export function splitIntoColumns({ text }: ScreenLine, columns: readonly ListingColumn[]): string[] {
  return columns.map(({ start, width }, index) =>
    withoutPadding(text.slice(start, index === columns.length - 1 ? undefined : start + width)),
  );
}

/**
 * Whether a line fits the headings: the gaps between the columns are blank and, if the line starts with an id, its
 * format and its depth (S or M) are not indented.
 */
export function isAlignedWithHeadings({ text }: ScreenLine, columns: readonly ListingColumn[]): boolean {
  let end = 0;
  return columns.every(({ name, start, width }) => {
    const gap = text.slice(end, start);
    end = start + width;
    const isIndented = (name === 'format' || name === 'depth') && /^ +[^ ]/.test(text.slice(start, end));
    return !/[^ ]/.test(gap) && !(isIndented && text[0] !== ' ');
  });
}

/**
 * Groups the lines into one row for each item. Refuses a line that does not fit the columns, and a number of rows that
 * differs from the closing "n records listed".
 */
export function groupLinesByItem({ body, columns, closing }: Pages): WrappedRow[] {
  const indexOf = (name: ColumnName): number => columns.findIndex((column) => column.name === name);
  const typeIndex = Math.max(indexOf('type'), indexOf('typeAndNumber'));
  const idWidth = columns[0]?.width ?? 0;
  const groups: { line: number; numbers: number[]; lines: string[][]; hasType: boolean }[] = [];
  for (const line of body) {
    if (!isAlignedWithHeadings(line, columns))
      refuseListingLine(
        line.number,
        'its text does not line up with the headings, so a cell may have been cut or moved. Capture the listing again, and keep its spaces.',
      );
    const pieces = splitIntoColumns(line, columns);
    const hasType = /^[^ ]/.test(pieces[typeIndex] ?? '');
    const group = groups.at(-1);
    // Text in the id column starts a new item, unless the line has no type and the id above it fills the column.
    const mayContinueId = !hasType && group?.lines.at(-1)?.[0]?.length === idWidth;
    if (pieces[0] !== '' && !mayContinueId) groups.push({ line: line.number, numbers: [], lines: [], hasType });
    const current = groups.at(-1);
    if (current === undefined)
      refuseListingLine(line.number, 'it continues an item whose first line is missing. Capture the listing again.');
    current.numbers.push(line.number);
    current.lines.push(pieces);
  }

  if (groups.length !== closing.count) {
    const stray = groups.length > closing.count ? groups.find(({ hasType }) => !hasType) : undefined;
    const advice =
      stray === undefined
        ? 'Capture the listing again, with every page.'
        : `${describeValue(stray.lines[0]?.[0])} on line ${stray.line} has no type, and may be no item.`;
    refuseListingLine(
      closing.line,
      `it counts ${describeCount(closing.count, 'item')}, and the lines above it hold ${groups.length.toLocaleString('en')}. ${advice}`,
    );
  }

  return groups.map(({ line, numbers, lines }) => ({
    line,
    cell(name) {
      const index = indexOf(name);
      const pieces = lines.map((cells) => cells[index] ?? '');
      const last = pieces.findLastIndex((piece) => piece !== '');
      return {
        pieces: pieces.slice(0, last + 1),
        width: columns[index]?.width ?? 0,
        isInterrupted: last > 0 && numbers[last] !== line + last,
      };
    },
  }));
}
