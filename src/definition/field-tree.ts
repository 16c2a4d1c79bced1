import type { RowIdsOver } from './row-ids.js';
import type { SchemaTypeDefinitionScalar } from './scalars/scalar-types.js';
import type { Scalar } from './scalars/scalar.js';
import type { DecryptFn, EncryptFn } from './schema-options.js';

// A definition is compiled once into this tree, which the validator and the codec walk.

export type Field = ScalarField | ObjectField | ArrayField;

export type RowIds = RowIdsOver<Field>;

interface FieldBase {
  /** The property in the enclosing object. An array's item has the key of the array. */
  readonly key: string;
  /** The keys from the root to this field, with `null` where an array index goes: `['lines', null, 'price']`. */
  readonly trail: readonly (string | null)[];
}

/**
 * The cells that one scalar field maps: a single cell or, inside an array, a cell for each row. A field that `pick` or
 * `omit` left out is still a column, called a hidden column.
 */
export interface Column extends Pick<FieldBase, 'trail'> {
  /**
   * With `value` and `subvalue`, the declared path. A position that the path leaves out is 0: `'3.2'` is 3, 2 and 0.
   */
  readonly attribute: number;
  readonly value: number;
  readonly subvalue: number;
  readonly isRowKey: boolean;
  /** Whether its cells overlap another column's, as those of the paths `3` and `'3.2'` do. */
  shared: boolean;
}

export interface ScalarField extends FieldBase, Column {
  readonly kind: 'scalar';
  /** The dotted path, without indexes. */
  readonly name: string;
  readonly definition: SchemaTypeDefinitionScalar;
  readonly scalar: Scalar;
  readonly required: boolean;
  /** Returns the field's `default`. The caller must validate the result, which may come from a user's function. */
  readonly makeDefault: (() => unknown) | undefined;
  /** Whether the value is a string that is stored as it is, and so must be free of marks. */
  readonly isStoredText: boolean;
  readonly cipher: { readonly encrypt: EncryptFn; readonly decrypt: DecryptFn } | undefined;
}

export interface ObjectField extends FieldBase {
  readonly kind: 'object';
  readonly children: readonly Field[];
  /** The rules from `refine`, if this object is a schema that has any. */
  readonly rules: readonly RecordRule[];
  /** Makes a new object, in which the caller must then set the key of every child. */
  readonly create: () => Fields;
  /** Set if this is a row that has an id. Its value then has one more key, `_row`, after those of the children. */
  readonly ids: RowIds | undefined;
}

export interface ArrayField extends FieldBase {
  readonly kind: 'array';
  readonly item: Field;
  /** Every scalar inside, at any depth. */
  readonly scalars: readonly ScalarField[];
  /**
   * The columns of its rows, at any depth, that `pick` or `omit` left out. They are stored, but are not in the value.
   */
  readonly hidden: readonly Column[];
  /** Every column that must move when a row moves: `scalars` and `hidden`. */
  readonly columns: readonly Column[];
  /** Whether its items are scalars, or objects of scalars only, and it has no hidden column. */
  readonly isFlat: boolean;
  /** The scalars with `rowKey`. */
  readonly keys: readonly ScalarField[];
  /** Set if its items are rows with ids, or arrays of such rows. */
  readonly ids: RowIds | undefined;
}

/** A rule that was passed to `refine`, which checks a whole value. The rule is a user's, so it may return anything. */
export type RecordRule = (value: never) => unknown;

/**
 * The value of an {@link ObjectField}. When this package made the object, its keys are in the order of `children`.
 * Loops that must be fast rely on that and use `for…in`, which is quicker than looking up each child's key.
 */
export type Fields = Record<string, unknown>;

/** Returns the empty value of a field: `null` for each scalar in it, and `[]` for each array. */
export function blankValue(field: Field): unknown {
  if (field.kind === 'object') return blankObject(field);
  return field.kind === 'array' ? [] : null;
}

function blankObject(field: ObjectField): Fields {
  const blank = field.create();
  for (const child of field.children) blank[child.key] = blankValue(child);
  return blank;
}

export const isInArray = ({ trail }: Pick<Field, 'trail'>): boolean => trail.includes(null);

/** Whether a field is the item of an array. */
export const isArrayItem = ({ trail }: Field): boolean => trail.at(-1) === null;

/** Counts the arrays that a field is inside. */
export function arrayDepthOf(trail: Field['trail']): number {
  return trail.filter((key) => key === null).length;
}

export function scalarsOf(field: Field): readonly ScalarField[] {
  if (field.kind === 'scalar') return [field];
  return field.kind === 'array' ? field.scalars : field.children.flatMap(scalarsOf);
}

/** The hidden columns at or below a field. */
export function hiddenColumnsOf(field: Field): readonly Column[] {
  if (field.kind === 'scalar') return [];
  return field.kind === 'array' ? field.hidden : field.children.flatMap(hiddenColumnsOf);
}
