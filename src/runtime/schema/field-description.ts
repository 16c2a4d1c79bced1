import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import { positionOf } from '../../definition/place.js';
import type { ScalarTypeName, SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';

/** One scalar of a schema, as `schema.fields` lists it. */
export interface FieldDescription {
  /** The dotted path, such as `'lines.price'`. */
  readonly name: string;
  readonly type: ScalarTypeName;
  /**
   * The declared path as numbers: `[3, 1]` for `'3.1'`. Each array that the field is inside adds one more position to a
   * cell's address.
   */
  readonly position: readonly number[];
  /** How many arrays the field is inside: 0, 1 or 2. */
  readonly arrayDepth: number;
  readonly required: boolean;
  readonly encrypted: boolean;
  readonly dictionary: string | undefined;
  /** The field's definition as it was written. Read the field's other options from it. */
  readonly definition: SchemaTypeDefinitionScalar;
}

export function describeField(field: ScalarField): FieldDescription {
  const { name, definition, required } = field;
  return Object.freeze({
    name,
    type: definition.type,
    position: Object.freeze(positionOf(field)),
    arrayDepth: arrayDepthOf(field.trail),
    required,
    encrypted: field.cipher !== undefined,
    dictionary: definition.dictionary,
    definition,
  });
}
