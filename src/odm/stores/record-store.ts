import type { Dialect, QueryLimits } from '../query/dialect.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import type { ForeignKeyRequirement } from '../../runtime/validation/foreign-keys.js';

/** A record as a store holds it. */
export interface StoredRecord {
  readonly _id: string;
  /** The version: any text that changes whenever the record does. */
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
  /** How many records to return at most, or `undefined` for all the rest. */
  readonly limit: number | undefined;
  /**
   * Says that the caller needs only the ids, and will read the records afterwards. To save work, a store may then
   * return `''` for each `record` and each `__v`, and may return more records than `limit`.
   */
  readonly idsOnly?: true | undefined;
}

/** What a query selected. */
export interface SelectResult {
  /** How many records the sentence selects, whatever `skip` and `limit` are. */
  readonly count: number;
  readonly records: readonly StoredRecord[];
}

/** The part of an `AbortSignal` that stores use, so that these types need neither the DOM's nor Node's. */
type Signal = {
  readonly aborted: boolean;
  readonly reason: unknown;
  throwIfAborted(): void;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
};

/**
 * The last argument of each method of a store. A model passes on the `signal` and `context` that its own method was
 * given.
 */
export interface StoreOptions {
  /** An `AbortSignal`. Once it is aborted, a call that has not written yet rejects with its `reason`. */
  readonly signal?: Signal | undefined;
  /** Anything that the store understands, such as a request id. */
  readonly context?: unknown;
}

/** The last argument of `write`. */
export interface StoreWriteOptions extends StoreOptions {
  /** Given only to a store with `checksForeignKeys`: the records that must exist. */
  readonly foreignKeys?: readonly ForeignKeyRequirement[] | undefined;
}

/** One of the writes of `writeAll`. */
export interface RecordWrite {
  readonly file: string;
  readonly id: string;
  readonly record: string;
  /** `null` if the record must not exist. */
  readonly expectedVersion: string | null;
}

/** What an ODM implements over its own connection. `checkStore` in `mvschema/testing` tests an implementation. */
export interface RecordStore {
  /** The marks in the records that this store gives and takes. */
  readonly delimiters: Delimiters;
  /** The language of the sentences for `select`. The default is `'unidata'`. */
  readonly dialect?: Dialect | undefined;
  /**
   * The database's limits on a query. A sentence that exceeds one is not sent, and the query rejects with
   * `QueryLimitError`.
   */
  readonly limits?: QueryLimits | undefined;
  /**
   * Says that `write` checks its `foreignKeys` itself, and rejects with `ForeignKeyValidationError`. A model's `save`
   * then does not read those records first.
   */
  readonly checksForeignKeys?: true | undefined;
  /** One result for each id, in order: `null` where there is no record. */
  read(file: string, ids: readonly string[], options?: StoreOptions): Promise<(StoredRecord | null)[]>;
  /**
   * Writes the record if it is at `expectedVersion` (`null`: if it does not exist), as one atomic step. Otherwise it
   * writes nothing and rejects with `RecordVersionError`.
   */
  write(
    file: string,
    id: string,
    record: string,
    expectedVersion: string | null,
    options?: StoreWriteOptions,
  ): Promise<StoredRecord>;
  /** Deletes a record and returns it, or `null` if there was none. */
  delete(file: string, id: string, options?: StoreOptions): Promise<StoredRecord | null>;
  /** Runs a query in the database. */
  select?(request: SelectRequest, options?: StoreOptions): Promise<SelectResult>;
  /** Every record of a file. If the store has no `select`, `find` filters these records in memory. */
  scan?(file: string, options?: StoreOptions): AsyncIterable<StoredRecord>;
  /** Deletes and gives the record if it is at `expectedVersion`, as one atomic step. Otherwise rejects with `RecordVersionError`. */
  deleteVersion?(file: string, id: string, expectedVersion: string, options?: StoreOptions): Promise<StoredRecord>;
  /**
   * Locks every record and checks its version, and only then writes the records. Gives what was stored, in the order of
   * `writes`.
   */
  writeAll?(writes: readonly RecordWrite[], options?: StoreOptions): Promise<StoredRecord[]>;
  /** Whether someone holds the record's update lock. */
  isLocked?(file: string, id: string, options?: StoreOptions): Promise<boolean>;
}

/** A store that is known to have `scan`. */
export type ScanningStore = RecordStore & Required<Pick<RecordStore, 'scan'>>;
