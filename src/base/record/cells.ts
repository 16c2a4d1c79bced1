import type { RecordFormat } from './record-format.js';

/** Stored text, replaced by its parts the first time that one of them is needed. */
type Cell = string | Cell[];

/**
 * A record, split only as far as it is used. Positions are BASIC's: 1-based, with 0 for a level
 * that is not named, so `(7, 2, 0)` is `REC<7,2>`.
 */
export interface Cells {
  readonly format: RecordFormat;
  readonly attributes: Cell[];
  /** What follows the last attribute in use, from its mark on. */
  readonly rest: string;
}

const noParts: readonly Cell[] = [];

/** Splits off the first `count` attributes of a record. Only they can be read or written. */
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

/** The record, or `undefined` if it is longer than a JavaScript string can be. */
export function joinRecord({ format, attributes, rest }: Cells): string | undefined {
  try {
    return join(attributes, format.am, format.vm, format.svm) + rest;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return undefined;
  }
}

/** `REC<a,v,s>`. */
export function textAt(cells: Cells, a: number, v: number, s: number): string {
  const parts = v === 0 ? cells.attributes : partsAt(cells, a, s === 0 ? 0 : v);
  const index = (s || v || a) - 1;
  const cell = (index < parts.length ? parts[index] : '') ?? '';
  return typeof cell === 'string' ? cell : join(cell, v === 0 ? cells.format.vm : cells.format.svm, cells.format.svm);
}

/** `DCOUNT`: how many values an attribute has or, given `v`, how many subvalues a value has. */
export function countAt(cells: Cells, a: number, v: number): number {
  return partsAt(cells, a, v).length;
}

/** `REC<a,v,s> = text`. */
export function setTextAt(cells: Cells, a: number, v: number, s: number, text: string): void {
  const parent = v === 0 ? cells.attributes : openAt(cells, a, s === 0 ? 0 : v);
  const index = (s || v || a) - 1;
  pad(parent, index);
  if (index === parent.length) parent.push(text);
  else parent[index] = text;
}

/** Adds empty parts until {@link countAt} is at least `count`. One empty part takes no mark. */
export function padAt(cells: Cells, a: number, v: number, count: number): void {
  if (count > 1) pad(openAt(cells, a, v), count);
}

function partsAt(cells: Cells, a: number, v: number): readonly Cell[] {
  const { attributes, format } = cells;
  if (a > attributes.length) return noParts;
  const values = open(attributes, a - 1, format.vm);
  if (v === 0) return values;
  return v > values.length ? noParts : open(values, v - 1, format.svm);
}

/** Like {@link partsAt}, but creates the position. */
function openAt({ attributes, format }: Cells, a: number, v: number): Cell[] {
  pad(attributes, a);
  const values = open(attributes, a - 1, format.vm);
  if (v === 0) return values;
  pad(values, v);
  return open(values, v - 1, format.svm);
}

function open(parent: Cell[], index: number, mark: string): Cell[] {
  const cell = parent[index] ?? '';
  return typeof cell === 'string' ? (parent[index] = split(cell, mark)) : cell;
}

// For cells of everyday size this is quicker than `String.prototype.split`, which calls into the runtime.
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
    // Two short strings make a flat one, so this leaves half as many pieces to gather at the end.
    text += index > 0 ? mark + joined : joined;
  }
  return text;
}

function pad(parts: Cell[], count: number): void {
  while (parts.length < count) parts.push('');
}
