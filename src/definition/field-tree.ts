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
  /** The keys from the root, with `null` where an array index goes. */
  readonly trail: readonly (string | null)[];
}

/** Cells that belong together: those of a scalar, or those of one that `pick` or `omit` left out. */
export interface Column extends Pick<FieldBase, 'trail'> {
  /** The declared path, with 0 for a position that it leaves out. */
  readonly attribute: number;
  readonly value: number;
  readonly subvalue: number;
  readonly isRowKey: boolean;
  /** Whether another column has the same cell, part of it, or a cell around it. */
  shared: boolean;
}

export interface ScalarField extends FieldBase, Column {
  readonly kind: 'scalar';
  /** The dotted path, without indexes. */
  readonly name: string;
  readonly definition: SchemaTypeDefinitionScalar;
  readonly scalar: Scalar;
  readonly required: boolean;
  /** Gives the `default`, which has not been checked yet. */
  readonly makeDefault: (() => unknown) | undefined;
  /** Whether the value is a string that is stored as it is, and so must be free of marks. */
  readonly isStoredText: boolean;
  readonly cipher: { readonly encrypt: EncryptFn; readonly decrypt: DecryptFn } | undefined;
}

export interface ObjectField extends FieldBase {
  readonly kind: 'object';
  readonly children: readonly Field[];
  /** The rules that `refine` gave to the schema that this is. */
  readonly rules: readonly RecordRule[];
  /** Makes an object to be filled with every one of the children. */
  readonly create: () => Fields;
  /** Set if this is a row that has an id. Its value then has one more key, `_row`, after those of the children. */
  readonly ids: RowIds | undefined;
}

export interface ArrayField extends FieldBase {
  readonly kind: 'array';
  readonly item: Field;
  /** Every scalar inside, at any depth. */
  readonly scalars: readonly ScalarField[];
  /** What is stored in its rows, at any depth, but is not in the value. */
  readonly hidden: readonly Column[];
  /** All that moves with a row: `scalars` and `hidden`. */
  readonly columns: readonly Column[];
  /** Whether its items are scalars, or objects of nothing else, and none is hidden. */
  readonly isFlat: boolean;
  /** The scalars with `rowKey`. */
  readonly keys: readonly ScalarField[];
  /** Set if its items are rows with ids, or arrays of such rows. */
  readonly ids: RowIds | undefined;
}

/** A user's rule over a whole value. What it gives has not been checked yet. */
export type RecordRule = (value: never) => unknown;

/**
 * An object of the shape that an {@link ObjectField} describes. One of our own has its keys in the order of
 * the children, so the hot walks use `for…in`, which reads them without looking each one up.
 */
export type Fields = Record<string, unknown>;

/** A value with nothing in it: `null` for each scalar and `[]` for each array. */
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
export const isItem = ({ trail }: Field): boolean => trail.at(-1) === null;

export function arrayDepthOf(trail: Field['trail']): number {
  return trail.filter((key) => key === null).length;
}

export function scalarsOf(field: Field): readonly ScalarField[] {
  if (field.kind === 'scalar') return [field];
  return field.kind === 'array' ? field.scalars : field.children.flatMap(scalarsOf);
}

/** The hidden columns at or below a field. */
export function hiddenOf(field: Field): readonly Column[] {
  if (field.kind === 'scalar') return [];
  return field.kind === 'array' ? field.hidden : field.children.flatMap(hiddenOf);
}
