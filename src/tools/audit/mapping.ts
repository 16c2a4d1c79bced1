import { isProblem } from '../../runtime/codec/cell.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { isEmptyCell, textFormat } from '../../base/record/record-format.js';
import type { Scalar } from '../../definition/scalars/scalar.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';

/** An array of a schema, whose columns move together when a row is added or removed. */
export interface MappedArray {
  readonly name: string;
  /** What its rows are. */
  readonly parts: 'values' | 'subvalues';
  readonly attributes: Set<number>;
}

/** What an audit needs to know of a layout. */
export interface AttributeTypes {
  /** Every mapped attribute, with the reader of its cells if some text would not be a value of its type. */
  readonly types: ReadonlyMap<number, Scalar | undefined>;
}

export interface Mapping extends AttributeTypes {
  /** The first field that maps each attribute. One that only a hidden column maps is in `types`, but has no name. */
  readonly fields: ReadonlyMap<number, string>;
  readonly arrays: readonly MappedArray[];
}

/** The attributes and the arrays that a schema maps. */
export function mappingOf(schema: unknown): Mapping {
  const { scalars, hidden } = layoutOf(schema);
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
    // An array inside one value has no rows that another attribute could share.
    if (value > 0) continue;
    trail.forEach((key, index) => {
      if (key !== null) return;
      const path = trail.slice(0, index);
      // No row can be removed from an array that is hidden as a whole.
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

/** The cells of an attribute that hold something. */
export function cellsOf(text: string, delimiters: Delimiters): string[] {
  const format = textFormat(delimiters);
  return text
    .replaceAll(format.svm, format.vm)
    .split(format.vm)
    .filter((cell) => !isEmptyCell(format, cell.trim()));
}

export const fits = (scalar: Scalar, cell: string): boolean => !isProblem(scalar.read(cell));
