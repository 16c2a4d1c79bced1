import type { Delimiters } from '../record/delimiters.js';

/** A record as a store holds it. */
export interface StoredRecord {
  readonly _id: string;
  /** The version: any text that is different once the record is. */
  readonly __v: string;
  /** The record, with the store's `delimiters` for marks. */
  readonly record: string;
}

/** A query for the database to run. */
export interface SelectRequest {
  readonly file: string;
  /** A sentence as `buildQuery` writes it. */
  readonly sentence: string;
  /** How many of the selected records to pass over. */
  readonly skip: number;
  /** How many to return at most, or `undefined` for all the rest. */
  readonly limit: number | undefined;
}

/** What a query selected. */
export interface SelectResult {
  /** How many records the sentence selects, whatever `skip` and `limit` are. */
  readonly count: number;
  readonly records: readonly StoredRecord[];
}

/** What an ODM implements over its own connection. `checkStore` in `mvschema/testing` tests an implementation. */
export interface RecordStore {
  /** The marks in the records that this store gives and takes. */
  readonly delimiters: Delimiters;
  /** One result for each id, in order: `null` where there is no record. */
  read(file: string, ids: readonly string[]): Promise<(StoredRecord | null)[]>;
  /**
   * Writes if the record is at `expectedVersion` (`null`: if it does not exist), as one atomic step.
   * Otherwise it writes nothing and rejects with `RecordVersionError`.
   */
  write(file: string, id: string, record: string, expectedVersion: string | null): Promise<StoredRecord>;
  /** Gives the record that was deleted, or `null` if there was none. */
  delete(file: string, id: string): Promise<StoredRecord | null>;
  /** Runs a query in the database. */
  select?(request: SelectRequest): Promise<SelectResult>;
  /** Every record of a file. Without `select`, `find` filters this. */
  scan?(file: string): AsyncIterable<StoredRecord>;
}

/** A store that is known to have `scan`. */
export type ScanningStore = RecordStore & Required<Pick<RecordStore, 'scan'>>;
