import { describeKind, describeValue } from '../issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { SchemaTypeDefinitionScalar } from '../scalars/scalar-types.js';
import type { Scalar } from '../scalars/scalar.js';
import type { DecryptFn, EncryptFn } from './schema-options.js';

// A definition is compiled once into this tree. A field is inside at most two arrays, so the code
// that walks it carries two row numbers, `row` and `subrow`: 1-based, and 0 outside that array.

export type Field = ScalarField | ObjectField | ArrayField;

interface FieldBase {
  /** The property in the enclosing object. An array's item has the key of the array. */
  readonly key: string;
  /** The keys from the root, with `null` where an array index goes. */
  readonly trail: readonly (string | null)[];
}

export interface ScalarField extends FieldBase {
  readonly kind: 'scalar';
  /** The dotted path, without indexes. */
  readonly name: string;
  readonly definition: SchemaTypeDefinitionScalar;
  readonly scalar: Scalar;
  readonly required: boolean;
  /** Whether the value is a string that is stored as it is, and so must be free of marks. */
  readonly isStoredText: boolean;
  readonly cipher: { readonly encrypt: EncryptFn; readonly decrypt: DecryptFn } | undefined;
  /** The declared path, with 0 for a position that it leaves out. */
  readonly attribute: number;
  readonly value: number;
  readonly subvalue: number;
  /** Whether another field maps the same cell, part of it, or a cell around it. */
  shared: boolean;
}

export interface ObjectField extends FieldBase {
  readonly kind: 'object';
  readonly children: readonly Field[];
  /** Makes an object to be filled with every one of the children. */
  readonly create: () => Fields;
}

export interface ArrayField extends FieldBase {
  readonly kind: 'array';
  readonly item: Field;
  /** Every scalar inside, at any depth. */
  readonly columns: readonly ScalarField[];
}

/** An object of the shape that an {@link ObjectField} describes. */
export type Fields = Record<string, unknown>;

/** What stands in for a property that is left out. Whoever uses the array or the object copies it. */
export const blankOf: Record<Field['kind'], unknown> = { scalar: null, array: [], object: {} };

export function arrayDepthOf(trail: Field['trail']): number {
  return trail.filter((key) => key === null).length;
}

export function valuePosition(field: ScalarField, row: number): number {
  return field.value || row;
}

export function subvaluePosition(field: ScalarField, row: number, subrow: number): number {
  return field.subvalue || (field.value === 0 ? subrow : row);
}

/** The positions of a cell that are not 0, such as `[7, 2]`. */
export function positionOf(field: ScalarField, row: number, subrow: number): number[] {
  return [field.attribute, valuePosition(field, row), subvaluePosition(field, row, subrow)].filter(Boolean);
}

/** The place of a field in a value, such as `['lines', 1, 'price']`. */
export function pathOf(field: Field, row: number, subrow: number): Issue['path'] {
  const indexes = [row - 1, subrow - 1];
  return field.trail.map((key) => key ?? indexes.shift() ?? 0);
}

export function scalarsOf(field: Field): readonly ScalarField[] {
  if (field.kind === 'scalar') return [field];
  return field.kind === 'array' ? field.columns : field.children.flatMap(scalarsOf);
}

/** Places a problem at a field. Only a plain scalar's value is quoted, since any other might be or hold a secret. */
export function issueAt(field: Field, row: number, subrow: number, problem: Problem, found?: unknown): Issue {
  const isScalar = field.kind === 'scalar';
  let shown: string | undefined;
  if (found !== undefined && isScalar && field.cipher === undefined) shown = describeValue(found);
  else if (problem.code === 'invalid_type') shown = describeKind(found);
  return createIssue(
    problem,
    pathOf(field, row, subrow),
    isScalar ? positionOf(field, row, subrow).join('.') : undefined,
    shown,
  );
}

/** Calls `visit` for each scalar that is in `value`, whatever shape `value` has. */
export function visitScalars(
  field: Field,
  value: unknown,
  row: number,
  subrow: number,
  visit: (field: ScalarField, value: unknown, row: number, subrow: number) => void,
): void {
  if (field.kind === 'scalar') visit(field, value, row, subrow);
  else if (field.kind === 'object') {
    if (isFields(value))
      for (const child of field.children) visitScalars(child, propertyOf(value, child.key), row, subrow, visit);
  } else if (Array.isArray(value)) {
    value.forEach((item, index) => {
      visitScalars(field.item, item, row || index + 1, row && index + 1, visit);
    });
  }
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a property, but doesn't take what every object inherits for a field named `valueOf` or `constructor`. */
export function propertyOf(object: Fields, key: string): unknown {
  const value = object[key];
  return typeof value === 'function' && !Object.hasOwn(object, key) ? undefined : value;
}
