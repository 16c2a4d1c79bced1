// The columns of a `LIST DICT`, and their headings on QM, UniVerse and UniData.

import { refuseListingLine, type Database } from './row.js';

/** The headings that each column may have, in capitals. Messages use the first of each list. */
const headings = {
  id: ['@ID', 'ID', 'FIELD NAME'],
  type: ['TYPE', 'TYP'],
  location: ['LOC', 'FIELD NUMBER'],
  conversion: ['CONV', 'CONVERSION', 'CONVERSION CODE'],
  heading: ['NAME', 'MNAME', 'COLUMN HEADING'],
  format: ['FORMAT', 'OUTPUT FORMAT'],
  depth: ['S/M', 'SM', 'DEPTH'],
  association: ['ASSOC', 'ASSOCIATION'],
  typeAndNumber: ['TYPE & FIELD NUMBER'],
  definition: ['FIELD DEFINITION'],
  depthAndAssociation: ['DEPTH & ASSOC'],
};

export type ColumnName = keyof typeof headings;

const columnNames = Object.keys(headings) as ColumnName[];

/** The column that a heading stands for, whatever its case, its spacing and the dots after it. */
export function columnNamed(heading: string): ColumnName | undefined {
  if (heading.length > 300) return undefined;
  const plain = heading
    .toUpperCase()
    .replace(/[\s._]+/g, ' ')
    .trim();
  return columnNames.find((name) => headings[name].includes(plain));
}

type Columns = readonly (ColumnName | undefined)[];

/** Returns the columns, plus the two halves of each column that UniVerse combines, such as "Depth & Assoc". */
function expandCombinedColumns(columns: Columns): Set<ColumnName | undefined> {
  const shown = new Set(columns);
  if (shown.has('typeAndNumber')) shown.add('type').add('location');
  if (shown.has('depthAndAssociation')) shown.add('depth').add('association');
  return shown;
}

/** Whether these are the headings of a dictionary, even if some are missing. */
export function areDictionaryColumns(columns: Columns): boolean {
  const shown = expandCombinedColumns(columns);
  const others = ['conversion', 'format', 'depth', 'association'] as const;
  return shown.has('type') && shown.has('location') && others.some((name) => shown.has(name));
}

/** Refuses headings that repeat a column, or lack one without which the schema would be wrong. */
export function refuseMissingOrRepeatedColumns(columns: Columns, line: number, remedy: string): void {
  const repeated = columns.find((name, index) => name !== undefined && columns.indexOf(name) !== index);
  if (repeated !== undefined) refuseListingLine(line, `the headings have ${headings[repeated][0]} twice. Remove one.`);

  const shown = expandCombinedColumns(columns);
  const needed: ColumnName[] = ['id', 'conversion', 'format', 'depth', 'association'];
  if (shown.has('typeAndNumber')) needed.push('definition');
  const missing = needed.filter((name) => !shown.has(name)).map((name) => headings[name][0]);
  if (missing.length > 0) refuseListingLine(line, `the headings lack ${missing.join(', ')}. ${remedy}`);
}

/** Tells from the headings which database printed the listing. */
export function databaseFromHeadings(labels: readonly string[]): Database {
  if (labels.some((label) => columnNamed(label) === 'definition')) return 'UniVerse';
  return labels.some((label) => /^TYP\b/i.test(label.trim())) ? 'UniData' : 'QM';
}

/** Splits a cell of UniVerse's "Type & Field Number" column, such as `D   12`, into the type and the number. */
export function splitTypeAndNumber(cell: string): { type: string; number: string } {
  const [, type = '', number = ''] = /^(\D*)(.*)$/s.exec(cell) ?? [];
  return { type: type.trim(), number: number.trim() };
}
