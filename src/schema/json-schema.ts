import type { Field, ScalarField } from '../definition/field-tree.js';
import { refuse } from '../issues/errors.js';
import type { RecordFormat } from '../record/record-format.js';
import type { JsonSchema } from '../scalars/scalar.js';
import { checkRules } from '../validation/check-scalar.js';

const headers = new Map<string, JsonSchema>([
  ['draft-2020-12', { $schema: 'https://json-schema.org/draft/2020-12/schema' }],
  ['draft-07', { $schema: 'http://json-schema.org/draft-07/schema#' }],
  ['openapi-3.0', {}],
]);

/** Describes what `validate` accepts (`'input'`) or returns (`'output'`). */
export function toJsonSchema(root: Field, format: RecordFormat, side: 'input' | 'output', target: string): JsonSchema {
  const header = headers.get(target);
  if (header === undefined) {
    refuse(`The JSON Schema target '${target}' is not supported. Use ${[...headers.keys()].join(', ')}.`);
  }

  function describe(field: Field): JsonSchema {
    if (field.kind === 'scalar') return describeScalar(field);
    if (field.kind === 'array') return { type: 'array', items: describe(field.item) };
    const required = field.children.filter((child) => side === 'output' || isNeeded(child)).map((child) => child.key);
    return {
      type: 'object',
      properties: Object.fromEntries(field.children.map((child) => [child.key, describe(child)])),
      ...(required.length > 0 && { required }),
      ...(side === 'output' && { additionalProperties: false }),
    };
  }

  function describeScalar(field: ScalarField): JsonSchema {
    const schema = { ...field.scalar.jsonSchema };
    if (field.definition.type === 'string') {
      if (checkRules(field, '')?.code === 'required') schema.minLength = 1;
      if (field.isStoredText) schema.not = { type: 'string', pattern: format.anyMark.source };
    }
    if (Array.isArray(schema.enum)) schema.enum = schema.enum.concat(field.required ? [] : [null]);
    if (field.required) return schema;
    return target === 'openapi-3.0' ? { ...schema, nullable: true } : { ...schema, type: [schema.type, 'null'] };
  }

  return { ...header, ...describe(root) };
}

function isNeeded(field: Field): boolean {
  if (field.kind === 'scalar') return field.required;
  return field.kind === 'object' && field.children.some(isNeeded);
}
