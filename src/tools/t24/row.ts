import type { MvRecord } from 'mvschema';

/** A row of a T24 table: the SQL columns RECID and XMLRECORD. */
export interface T24Row {
  /** The record id. */
  readonly _id: string;
  /** The record as nested arrays, which `decode` takes, and `encode` takes as a base. */
  readonly record: MvRecord;
}

/** The text of one `<cN>` element, and its position. */
export interface XmlCell {
  readonly attribute: number;
  readonly value: number;
  readonly subvalue: number;
  readonly text: string;
}

/**
 * The most cells that a row may have, empty ones included. Without a limit, a few bytes such as `<c1 m="999999999"/>`
 * could use up the memory.
 */
export const maxCellsPerRow = 1_000_000;
