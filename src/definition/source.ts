import { isObject } from '../base/values/guards.js';
import type { Column, RecordRule, RowIds, ScalarField } from './field-tree.js';
import type { SchemaConstructorOptions } from './schema-options.js';

/** The cells of a field that `pick` or `omit` left out. Its `trail` is the one that the field had before. */
export type HiddenColumn = Omit<Column, 'shared'> & Pick<ScalarField, 'definition' | 'cipher'>;

/** Copies only the properties of a {@link HiddenColumn}, usually from a compiled scalar field. */
export function toHiddenColumn({
  trail,
  attribute,
  value,
  subvalue,
  isRowKey,
  definition,
  cipher,
}: HiddenColumn): HiddenColumn {
  return { trail, attribute, value, subvalue, isRowKey, definition, cipher };
}

/**
 * Everything that a schema is compiled from. It is plain data, so that one copy of this package, such as the ESM build,
 * can compile a schema made by another, such as the CommonJS build.
 */
export interface Source {
  readonly definition: unknown;
  readonly options: SchemaConstructorOptions;
  readonly hidden?: readonly HiddenColumn[] | undefined;
  readonly rules?: readonly RecordRule[] | undefined;
  /** Set by `withRowIds`. */
  readonly rowIds?: RowIds | undefined;
}

/** Whether a value is a `Schema`, from this copy of the package or any other. */
export function isSchema(value: unknown): value is { readonly '~mvschema': Source } {
  return isObject(value) && '~mvschema' in value && typeof value.decode === 'function';
}
