import { compareText } from '../../base/values/collections.js';

/** One difference between two schemas. */
export interface SchemaChange {
  /**
   * `'data'`: stored records would read differently, be refused, or be damaged. `'code'`: records are
   * safe, but typed code may stop compiling. `'safe'`: neither.
   */
  readonly severity: 'data' | 'code' | 'safe';
  /** A stable name for the kind of change, such as `'path_changed'`. */
  readonly code: string;
  /** The dotted path of the field, `'_id'` for a rule on ids, or `''` for the schema as a whole. */
  readonly field: string;
  /** A sentence that names the field, gives the old and the new setting, and says what would follow. */
  readonly message: string;
}

export type Severity = SchemaChange['severity'];

/** Worst first. */
export const severities: readonly Severity[] = ['data', 'code', 'safe'];

/** How bad a change is, and a sentence that says why. */
export type Verdict = readonly [severity: Severity, consequence: string];

/** A change, with the details that `diff --records` needs in order to find the records that it affects. */
export interface Finding extends SchemaChange {
  /** The field's name in the old schema and in the new, where it has one. */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  /**
   * For a change of association: the stored path of the column whose values may end up in the wrong rows. It is given
   * only if no field of the schema names that column.
   */
  readonly path?: string | undefined;
  /** The one option that changed. */
  readonly option?: string | undefined;
}

export function worstFirst<TChange extends SchemaChange>(changes: readonly TChange[]): TChange[] {
  const rank = ({ severity }: SchemaChange): number => severities.indexOf(severity);
  return changes.toSorted((a, b) => rank(a) - rank(b) || compareText(a.field, b.field));
}

/** Drops the internal details of a finding, and leaves what `diffSchemas` returns. */
export const toSchemaChange = ({ severity, code, field, message }: SchemaChange): SchemaChange => ({
  severity,
  code,
  field,
  message,
});
