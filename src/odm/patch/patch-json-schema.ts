import { escapeRegExp } from '../../base/values/guards.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { isArrayItem, type Field } from '../../definition/field-tree.js';
import type { JsonSchema } from '../../definition/scalars/scalar.js';
import { storedRowJsonSchema } from '../../runtime/row-ids/describe-row.js';
import { toJsonSchema, hasRequiredScalar, type JsonSchemaOptions } from '../../runtime/schema/json-schema.js';
import { escapeJsonPointerKey, mustValueIncludeField, maxOperations } from './operations.js';

const object = (properties: Record<string, JsonSchema>): JsonSchema => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});
const stringEnumSchema = (...names: string[]): JsonSchema => ({ type: 'string', enum: names });
const stringSchemaMatching = (patterns: readonly string[]): JsonSchema => ({
  type: 'string',
  pattern: `^(?:${patterns.join('|')})$`,
});

/** A field and every field below it. */
function fieldsIn(field: Field): Field[] {
  if (field.kind === 'scalar') return [field];
  return [field, ...(field.kind === 'array' ? [field.item] : field.children).flatMap(fieldsIn)];
}

/**
 * Returns the source of a regular expression that matches a field's paths, such as `/lines/2/qty`. With `mayAppend`,
 * the path of an array's item may end in `-`.
 */
function pathPattern({ trail }: Field, mayAppend = false): string {
  const steps = trail.map((key, depth) => {
    if (key !== null) return escapeRegExp(escapeJsonPointerKey(key));
    return `(?:0|[1-9][0-9]{0,5}${mayAppend && depth === trail.length - 1 ? '|-' : ''})`;
  });
  return `/${steps.join('/')}`;
}

/**
 * Returns the JSON Schema of the patches that `jsonPatch` accepts. Each operation lists `path` before `value`, so a
 * validator that coerces types, such as Ajv, rules out the wrong paths before it converts the value for one of them.
 */
export function patchJsonSchema({ root, format }: CompiledSchema, options: JsonSchemaOptions): JsonSchema {
  const describe = (field: Field): JsonSchema =>
    toJsonSchema(field, format, { ...options, side: 'input', kind: 'patch' });
  const { $schema } = describe(root);

  /** Returns the JSON Schema of `field`, within the value that an operation writes to `target`. */
  function valueSchema(field: Field, target: Field): JsonSchema {
    if (field.kind === 'scalar')
      return Object.fromEntries(Object.entries(describe(field)).filter(([name]) => name !== '$schema'));
    if (field.kind === 'array') return { type: 'array', items: valueSchema(field.item, target) };
    const required = field.children.filter(
      (child) => mustValueIncludeField(target, child) || hasRequiredScalar(child, true),
    );
    const whole = {
      type: 'object',
      properties: Object.fromEntries(field.children.map((child) => [child.key, valueSchema(child, target)])),
      ...(required.length > 0 && { required: required.map(({ key }) => key) }),
      additionalProperties: false,
    };
    return field.ids ? { anyOf: [whole, storedRowJsonSchema(whole)] } : whole;
  }

  const fields = fieldsIn(root).slice(1);
  const existing = stringSchemaMatching(fields.map((field) => pathPattern(field)));
  const writes = fields.flatMap((field) => {
    const value = valueSchema(field, field);
    const write = (path: string, ...ops: string[]): JsonSchema =>
      object({ op: stringEnumSchema(...ops), path: stringSchemaMatching([path]), value });
    return isArrayItem(field)
      ? [write(pathPattern(field, true), 'add'), write(pathPattern(field), 'replace')]
      : write(pathPattern(field), 'add', 'replace');
  });
  const anyOf = [
    ...writes,
    object({ op: stringEnumSchema('test'), path: existing, value: {} }),
    object({ op: stringEnumSchema('remove'), path: existing }),
    object({
      op: stringEnumSchema('move', 'copy'),
      from: existing,
      path: stringSchemaMatching(fields.map((field) => pathPattern(field, true))),
    }),
  ];
  return { ...($schema !== undefined && { $schema }), type: 'array', maxItems: maxOperations, items: { anyOf } };
}
