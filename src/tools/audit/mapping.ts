import { isProblem } from '../../runtime/codec/cell.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { isEmptyCell, textFormat } from '../../base/record/record-format.js';
import type { Scalar } from '../../definition/scalars/scalar.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';

/** An array of a schema, whose columns move together when a row is added or removed. */
export interface MappedArray {
  readonly name: string;
  /** Whether each row of the array is a value or a subvalue. */
  readonly parts: 'values' | 'subvalues';
  readonly attributes: Set<number>;
}

/** The attributes that a schema or a dictionary maps, and their types. */
export interface AttributeTypes {
  /**
   * Has a key for every mapped attribute. The value is the scalar that reads the attribute's cells, such as a date's or
   * a number's, or `undefined` if the cells can't be checked against a type, as with text.
   */
  readonly types: ReadonlyMap<number, Scalar | undefined>;
}

export interface Mapping extends AttributeTypes {
  /**
   * The name of the first field that maps each attribute. An attribute that only a hidden column maps (a field that
   * `pick` or `omit` left out) is in `types`, but not here.
   */
  readonly fields: ReadonlyMap<number, string>;
  readonly arrays: readonly MappedArray[];
}

/** The attributes and the arrays that a schema maps. */
export function mappedAttributesAndArrays(schema: unknown): Mapping {
  const { scalars, hidden } = compiledSchemaOf(schema);
  const types = new Map<number, Scalar | undefined>();
  const fields = new Map<number, string>();
  const arrays = new Map<string, MappedArray>();
  for (const { name, attribute, value, definition, scalar, cipher } of scalars) {
    if (!fields.has(attribute)) fields.set(attribute, name);
    const isTyped = value === 0 && definition.type !== 'string' && cipher === undefined;
    types.set(attribute, types.get(attribute) ?? (isTyped ? scalar : undefined));
  }
  for (const { attribute } of hidden) types.set(attribute, types.get(attribute));

  for (const [at, { attribute, value, trail }] of [...scalars, ...hidden].entries()) {
    const isHidden = at >= scalars.length;
    // The rows of an array at a path such as `'3.2'` lie inside one value, so no other attribute can line up with them.
    if (value > 0) continue;
    trail.forEach((key, index) => {
      if (key !== null) return;
      const path = trail.slice(0, index);
      // Skip an array whose columns are all hidden: a program can't remove its rows, and so can't misalign them.
      if (isHidden && !arrays.has(JSON.stringify(path))) return;
      const array = arrays.get(JSON.stringify(path)) ?? {
        name: path.filter((step) => step !== null).join('.'),
        parts: path.includes(null) ? 'subvalues' : 'values',
        attributes: new Set(),
      };
      array.attributes.add(attribute);
      arrays.set(JSON.stringify(path), array);
    });
  }
  return { types, fields, arrays: [...arrays.values()] };
}

/** Splits an attribute into its values and subvalues, and returns those that are not empty or only spaces. */
export function splitFilledCells(text: string, delimiters: Delimiters): string[] {
  const format = textFormat(delimiters);
  return text
    .replaceAll(format.svm, format.vm)
    .split(format.vm)
    .filter((cell) => !isEmptyCell(format, cell.trim()));
}

/** Whether the text of a cell can be read as a value of the scalar's type. */
export const isValueOfType = (scalar: Scalar, cell: string): boolean => !isProblem(scalar.read(cell));
