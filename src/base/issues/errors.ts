import { groupMessagesByPath, type Issue, type IssueCategory, type IssueCode } from './issue.js';

/** The base class of every error that this package throws. */
export abstract class MvSchemaError extends Error {
  /** A stable code to branch on. */
  abstract readonly code: string;
  /** The broad kind of failure. */
  abstract readonly category: string;

  /** @internal */
  static readonly errorName: string = 'MvSchemaError';

  protected constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = new.target.errorName;
    Object.defineProperty(this, Symbol.for('mvschema.error'), { value: this.name });
  }

  /**
   * Lets `JSON.stringify` show the error's `message` and the entries of a `Map` property, which it would leave out.
   * @internal
   */
  toJSON(): object {
    const shown = Object.entries(this).map(([key, value]: [string, unknown]): [string, unknown] => [
      key,
      value instanceof Map ? Object.fromEntries(value) : value,
    ]);
    return { message: this.message, ...Object.fromEntries(shown) };
  }

  /**
   * Makes `instanceof` hold between the ESM and CommonJS copies of a class.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (
      Function.prototype[Symbol.hasInstance].call(this, value) ||
      (Object.hasOwn(this, 'errorName') && Reflect.get(Object(value), Symbol.for('mvschema.error')) === this.errorName)
    );
  }
}

/** A definition, option, filter or argument can't be used. The message names it and gives the fix. */
export class InvalidParameterError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'InvalidParameterError';
  readonly code = 'invalid_parameter';
  readonly category = 'usage';

  public constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
  }
}

/** Throws `InvalidParameterError`. It can stand in an expression, as in `value ?? refuse('…')`. */
export function refuse(message: string, options?: { cause: unknown }): never {
  throw new InvalidParameterError(message, options);
}

/** A record could not be read, or a value could not be written. Nothing was stored. */
export class DataValidationError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'DataValidationError';
  readonly code = 'data_validation';
  readonly category = 'validation';
  /** Everything that is wrong. */
  readonly issues: readonly Issue[];
  /** The messages of `issues` by dotted path. */
  readonly validationErrors: Map<string, string[]>;
  /** The model's file, if a model threw this error. */
  declare readonly filename?: string;
  /** The record's id, if a model threw this error. */
  declare readonly recordId?: string;

  constructor(issues: readonly Issue[]) {
    super(summarizeMessages(issues.map((issue) => issue.message)));
    this.issues = issues;
    this.validationErrors = groupMessagesByPath(issues);
  }
}

/** A record refers to records that don't exist. Nothing was stored. */
export class ForeignKeyValidationError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'ForeignKeyValidationError';
  readonly code = 'foreign_key';
  readonly category = 'reference';
  /** Every missing record. The id from an encrypted field is given as `'[encrypted]'`. */
  readonly foreignKeyValidationErrors: { entityName: string; entityId: string }[];
  /** An issue for each field that refers to a missing record, if a model threw this error. */
  declare readonly issues?: readonly Issue[];
  /** The model's file, if a model threw this error. */
  declare readonly filename?: string;
  /** The id of the record that was being saved, if a model threw this error. */
  declare readonly recordId?: string;

  constructor(missing: { entityName: string; entityId: string }[]) {
    super(
      summarizeMessages(
        missing.map(({ entityName, entityId }) => `No ${entityName} has the id ${JSON.stringify(entityId)}.`),
      ),
    );
    this.foreignKeyValidationErrors = missing;
  }
}

/** A cell that a document could not read. It is listed in `_transformationErrors`, not thrown. */
export class TransformDataError extends MvSchemaError {
  /** @internal */
  static override readonly errorName: string = 'TransformDataError';
  readonly code: IssueCode;
  readonly category: IssueCategory;
  /** The field, the cell and the cause. */
  readonly issue: Issue;

  constructor(issue: Issue) {
    super(issue.message);
    this.code = issue.code;
    this.category = issue.category;
    this.issue = issue;
  }
}

/** Joins the first three distinct messages into one, and says how many more there are. */
function summarizeMessages(all: readonly string[]): string {
  const messages = [...new Set(all)];
  const shown = 3;
  const more = messages.length > shown ? ` And ${messages.length - shown} more.` : '';
  return messages.slice(0, shown).join(' ') + more;
}
