import type { MvRecord } from 'mvschema';

/** A row of a T24 table: the SQL columns RECID and XMLRECORD. */
export interface T24Row {
  /** The record id. */
  readonly _id: string;
  /** The record as nested arrays, which `decode` takes, and `encode` takes as a base. */
  readonly record: MvRecord;
}

/** The text of one `<cN>` element, and its position. */
export interface Cell {
  readonly attribute: number;
  readonly value: number;
  readonly subvalue: number;
  readonly text: string;
}

/** The cells of one row, empty ones included. A few bytes of XML can ask for any number of them. */
export const maxCellsPerRow = 1_000_000;
