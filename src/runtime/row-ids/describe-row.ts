import type { JsonSchema } from '../../definition/scalars/scalar.js';
import { maxIdLength } from './check-ids.js';

const idText = { type: 'string', minLength: 1, maxLength: maxIdLength };

const propertiesOf = (schema: JsonSchema): Record<string, JsonSchema> =>
  schema.properties as Record<string, JsonSchema>;

/** Removes `required` from an object's JSON Schema and from its nested objects, but not from the rows of its arrays. */
function withNothingRequired(schema: JsonSchema): JsonSchema {
  if (schema.type !== 'object') return schema;
  const properties = Object.entries(propertiesOf(schema)).map(
    ([key, child]) => [key, withNothingRequired(child)] as const,
  );
  const keywords = Object.entries(schema).filter(([keyword]) => keyword !== 'required');
  return { ...Object.fromEntries(keywords), properties: Object.fromEntries(properties) };
}

function withRowIdProperty(row: JsonSchema, id: JsonSchema): JsonSchema {
  const required = (row.required ?? []) as string[];
  return { ...row, properties: { ...propertiesOf(row), _row: id }, required: [...required, '_row'] };
}

/** The JSON Schema of a row in a patch that names a stored row, and so may leave out any column. */
export const storedRowJsonSchema = (row: JsonSchema): JsonSchema => withRowIdProperty(withNothingRequired(row), idText);

/**
 * Adds `_row` to the JSON Schema of a row. `orNull` makes a schema nullable, in the syntax of the target JSON Schema
 * version.
 */
export function addRowIdToJsonSchema(
  row: JsonSchema,
  isPatch: boolean,
  orNull: (schema: JsonSchema) => JsonSchema,
): JsonSchema {
  const description = 'The id that the row was read with, or null for a new row.';
  const whole = withRowIdProperty(row, orNull({ ...idText, description }));
  // The whole row comes first, so that a validator which coerces does not turn null into text.
  return isPatch ? { anyOf: [whole, storedRowJsonSchema(row)] } : whole;
}
