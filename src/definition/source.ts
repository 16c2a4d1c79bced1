import { isObject } from '../base/values/guards.js';
import type { Column, RecordRule, RowIds, ScalarField } from './field-tree.js';
import type { SchemaConstructorOptions } from './schema-options.js';

/** A column that was left out of a definition. Its `trail` is the one that it had there. */
export type HiddenColumn = Omit<Column, 'shared'> & Pick<ScalarField, 'definition' | 'cipher'>;

export function toHidden({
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

/** All that a schema is made from. It is plain data, so that each copy of this package can compile the others' schemas. */
export interface Source {
  readonly definition: unknown;
  readonly options: SchemaConstructorOptions;
  readonly hidden?: readonly HiddenColumn[] | undefined;
  readonly rules?: readonly RecordRule[] | undefined;
  /** Set by `withRowIds`. */
  readonly rowIds?: RowIds | undefined;
}

export function isSchema(value: unknown): value is { readonly '~mvschema': Source } {
  return isObject(value) && '~mvschema' in value && typeof value.decode === 'function';
}
