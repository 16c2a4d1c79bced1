import { groupMessages, type Issue, type IssueCategory, type IssueCode } from './issue.js';

/** What every error of this package has. */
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
   * An error's message and a `Map` would otherwise be left out.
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
  /** From a model, its file. */
  declare readonly filename?: string;
  /** From a model, the record's id. */
  declare readonly recordId?: string;

  constructor(issues: readonly Issue[]) {
    super(summarize(issues.map((issue) => issue.message)));
    this.issues = issues;
    this.validationErrors = groupMessages(issues);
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
  /** From a model, an issue for each field that refers to one of them, with its path. */
  declare readonly issues?: readonly Issue[];
  /** From a model, its file. */
  declare readonly filename?: string;
  /** From a model, the id of the record that was being saved. */
  declare readonly recordId?: string;

  constructor(missing: { entityName: string; entityId: string }[]) {
    super(
      summarize(missing.map(({ entityName, entityId }) => `No ${entityName} has the id ${JSON.stringify(entityId)}.`)),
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

function summarize(all: readonly string[]): string {
  const messages = [...new Set(all)];
  const shown = 3;
  const more = messages.length > shown ? ` And ${messages.length - shown} more.` : '';
  return messages.slice(0, shown).join(' ') + more;
}
