import type { RecordFormat } from './record-format.js';

// Reads and writes the cells of a record by position. The parameters `a`, `v` and `s` are the attribute, value and
// subvalue, as in BASIC's `REC<a,v,s>`.

/**
 * An attribute, value or subvalue. It starts as text, and is replaced by an array of its parts when a part is needed.
 */
type Cell = string | Cell[];

/**
 * A record, split only as far as it is used. Positions are BASIC's: 1-based, with 0 for a level
 * that is not named, so `(7, 2, 0)` is `REC<7,2>`.
 */
export interface Cells {
  readonly format: RecordFormat;
  readonly attributes: Cell[];
  /** The rest of the record, which is never split. It is empty or starts with an attribute mark. */
  readonly rest: string;
}

const noParts: readonly Cell[] = [];

/** Splits off the first `count` attributes of a record. Only those attributes can then be read or written. */
export function splitRecord(record: string, format: RecordFormat, count: number): Cells {
  const attributes: Cell[] = [];
  let end = -1;
  while (attributes.length < count && end < record.length) {
    const start = end + 1;
    end = record.indexOf(format.am, start);
    if (end < 0) end = record.length;
    attributes.push(record.slice(start, end));
  }
  return { format, attributes, rest: record.slice(Math.max(end, 0)) };
}

/** Joins the cells back into a record. Returns `undefined` if that is longer than a JavaScript string can be. */
export function joinRecord({ format, attributes, rest }: Cells): string | undefined {
  try {
    return join(attributes, format.am, format.vm, format.svm) + rest;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return undefined;
  }
}

/** Returns the text at a position, as `REC<a,v,s>` does, or `''` if the record has no such position. */
export function textAt(cells: Cells, a: number, v: number, s: number): string {
  const parts = v === 0 ? cells.attributes : partsAt(cells, a, s === 0 ? 0 : v);
  const index = (s || v || a) - 1;
  const cell = (index < parts.length ? parts[index] : '') ?? '';
  return typeof cell === 'string' ? cell : join(cell, v === 0 ? cells.format.vm : cells.format.svm, cells.format.svm);
}

/** Counts the values of attribute `a` or, if `v` is not 0, the subvalues of that value, as `DCOUNT` does. */
export function countPartsAt(cells: Cells, a: number, v: number): number {
  return partsAt(cells, a, v).length;
}

/** Sets the text at a position, as `REC<a,v,s> = text` does, adding empty cells to reach it. */
export function setTextAt(cells: Cells, a: number, v: number, s: number, text: string): void {
  const parent = v === 0 ? cells.attributes : writablePartsAt(cells, a, s === 0 ? 0 : v);
  const index = (s || v || a) - 1;
  pad(parent, index);
  if (index === parent.length) parent.push(text);
  else parent[index] = text;
}

/**
 * Adds empty values to attribute `a`, or empty subvalues to its value `v`, until there are at least `count`. A `count`
 * of 1 changes nothing, because one empty part is stored the same way as none.
 */
export function padPartsAt(cells: Cells, a: number, v: number, count: number): void {
  if (count > 1) pad(writablePartsAt(cells, a, v), count);
}

/** Returns the values of attribute `a` or, if `v` is not 0, the subvalues of that value. */
function partsAt(cells: Cells, a: number, v: number): readonly Cell[] {
  const { attributes, format } = cells;
  if (a > attributes.length) return noParts;
  const values = splitInPlace(attributes, a - 1, format.vm);
  if (v === 0) return values;
  return v > values.length ? noParts : splitInPlace(values, v - 1, format.svm);
}

/** Like {@link partsAt}, but adds empty cells to reach the position, and returns an array that may be changed. */
function writablePartsAt({ attributes, format }: Cells, a: number, v: number): Cell[] {
  pad(attributes, a);
  const values = splitInPlace(attributes, a - 1, format.vm);
  if (v === 0) return values;
  pad(values, v);
  return splitInPlace(values, v - 1, format.svm);
}

/**
 * Returns the parts of `parent[index]`. If that cell is still text, it is split at `mark` and replaced by its parts.
 */
function splitInPlace(parent: Cell[], index: number, mark: string): Cell[] {
  const cell = parent[index] ?? '';
  return typeof cell === 'string' ? (parent[index] = split(cell, mark)) : cell;
}

/**
 * Splits text at a mark, with no parts for `''`. For cells of everyday size this loop is quicker than
 * `String.prototype.split`, which calls into the engine's runtime.
 */
function split(text: string, mark: string): Cell[] {
  const parts: Cell[] = [];
  if (text === '') return parts;
  let start = 0;
  for (let end = text.indexOf(mark); end >= 0; end = text.indexOf(mark, start)) {
    parts.push(text.slice(start, end));
    start = end + 1;
  }
  parts.push(text.slice(start));
  return parts;
}

function join(parts: readonly Cell[], mark: string, innerMark: string, innermostMark = innerMark): string {
  let text = '';
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? '';
    const joined = typeof part === 'string' ? part : join(part, innerMark, innermostMark);
    // V8 copies short strings into one, but links long ones and flattens them later. Joining the mark to the part first
    // leaves half as many links to flatten.
    text += index > 0 ? mark + joined : joined;
  }
  return text;
}

function pad(parts: Cell[], count: number): void {
  while (parts.length < count) parts.push('');
}
