import { MvSchemaError } from './errors.js';

const versionCauses = {
  stale: 'was changed by another writer. Read it again and retry',
  exists: 'exists already. Read it to change it, or use another id',
  missing: 'no longer exists',
  unknown: 'was created, changed or deleted by another writer. Read it again and retry',
};

/** Names a record at the start of a message: `Record "1001" of ORDERS`. */
export const describeRecordInFile = (filename: string, recordId: string): string =>
  `Record ${JSON.stringify(recordId)} of ${filename}`;

/** The stored record is not at the version that a write expected. Nothing was stored: read it again and retry. */
export class RecordVersionError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'RecordVersionError';
  readonly code = 'record_version';
  readonly category = 'concurrency';
  /** The file that was being written. */
  readonly filename: string;
  /** The id that was being written. */
  readonly recordId: string;
  /**
   * `'stale'` if the record has another version, `'exists'` if a new record's id is taken, and `'missing'` if the
   * record is gone. A model always gives a reason; a store that is called directly may not.
   */
  readonly reason: 'stale' | 'exists' | 'missing' | undefined;

  constructor({
    filename,
    recordId,
    reason,
  }: {
    filename: string;
    recordId: string;
    reason?: 'stale' | 'exists' | 'missing' | undefined;
  }) {
    super(`${describeRecordInFile(filename, recordId)} ${versionCauses[reason ?? 'unknown']}.`);
    this.filename = filename;
    this.recordId = recordId;
    this.reason = reason;
  }
}

/** There is no record to change. Nothing was stored. */
export class RecordNotFoundError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'RecordNotFoundError';
  readonly code = 'record_not_found';
  readonly category = 'reference';
  /** The file that was read. */
  readonly filename: string;
  /** The id that was not found. */
  readonly recordId: string;

  constructor({ filename, recordId }: { filename: string; recordId: string }) {
    super(`${describeRecordInFile(filename, recordId)} does not exist.`);
    this.filename = filename;
    this.recordId = recordId;
  }
}

/** Someone else, such as a BASIC program, holds the record's lock. Nothing was stored. */
export class RecordLockedError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'RecordLockedError';
  readonly code = 'record_locked';
  readonly category = 'concurrency';
  /** The file that was being written. */
  readonly filename: string;
  /** The id that is locked. */
  readonly recordId: string;

  constructor({ filename, recordId }: { filename: string; recordId: string }) {
    super(`${describeRecordInFile(filename, recordId)} is locked by another process. Try again later.`);
    this.filename = filename;
    this.recordId = recordId;
  }
}

/** A query is over one of the database's limits, and was not sent. The message names the limit. */
export class QueryLimitError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'QueryLimitError';
  readonly code = 'query_limit';
  readonly category = 'limit';

  public constructor(message: string) {
    super(message);
  }
}

/** The database or the connection to it failed. `cause` is the underlying error, if there is one. */
export class StoreError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'StoreError';
  readonly code = 'store';
  readonly category = 'store';
  declare readonly cause?: unknown;
  /** The `@TRIGGER.RETURN.CODE` of a trigger that refused a record. It is present only if that record was not changed. */
  declare readonly triggerReturnCode?: string;

  public constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
  }
}
