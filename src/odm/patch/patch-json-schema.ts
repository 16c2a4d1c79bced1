import { escapeRegExp } from '../../base/values/guards.js';
import type { Layout } from '../../definition/compile-definition.js';
import { isItem, type Field } from '../../definition/field-tree.js';
import type { JsonSchema } from '../../definition/scalars/scalar.js';
import { describeStoredRow } from '../../runtime/row-ids/describe-row.js';
import { toJsonSchema, isNeeded, type JsonSchemaOptions } from '../../runtime/schema/json-schema.js';
import { escapeKey, mustBeGiven, maxOperations } from './operations.js';

const object = (properties: Record<string, JsonSchema>): JsonSchema => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});
const oneOf = (...names: string[]): JsonSchema => ({ type: 'string', enum: names });
const matching = (patterns: readonly string[]): JsonSchema => ({
  type: 'string',
  pattern: `^(?:${patterns.join('|')})$`,
});

/** A field and every field below it. */
function fieldsIn(field: Field): Field[] {
  if (field.kind === 'scalar') return [field];
  return [field, ...(field.kind === 'array' ? [field.item] : field.children).flatMap(fieldsIn)];
}

/** The pattern of the paths to a field. With `mayAppend`, an item's last index may be `-`. */
function patternOf({ trail }: Field, mayAppend = false): string {
  const steps = trail.map((key, depth) => {
    if (key !== null) return escapeRegExp(escapeKey(key));
    return `(?:0|[1-9][0-9]{0,5}${mayAppend && depth === trail.length - 1 ? '|-' : ''})`;
  });
  return `/${steps.join('/')}`;
}

/** The JSON Schema of what `jsonPatch` takes. Each operation has its path first, so that a validator which coerces reaches only the right value. */
export function patchJsonSchema({ root, format }: Layout, options: JsonSchemaOptions): JsonSchema {
  const describe = (field: Field): JsonSchema =>
    toJsonSchema(field, format, { ...options, side: 'input', kind: 'patch' });
  const { $schema } = describe(root);

  function valueOf(field: Field, target: Field): JsonSchema {
    if (field.kind === 'scalar')
      return Object.fromEntries(Object.entries(describe(field)).filter(([name]) => name !== '$schema'));
    if (field.kind === 'array') return { type: 'array', items: valueOf(field.item, target) };
    const required = field.children.filter((child) => mustBeGiven(target, child) || isNeeded(child, true));
    const whole = {
      type: 'object',
      properties: Object.fromEntries(field.children.map((child) => [child.key, valueOf(child, target)])),
      ...(required.length > 0 && { required: required.map(({ key }) => key) }),
      additionalProperties: false,
    };
    return field.ids ? { anyOf: [whole, describeStoredRow(whole)] } : whole;
  }

  const fields = fieldsIn(root).slice(1);
  const existing = matching(fields.map((field) => patternOf(field)));
  const writes = fields.flatMap((field) => {
    const value = valueOf(field, field);
    const write = (path: string, ...ops: string[]): JsonSchema =>
      object({ op: oneOf(...ops), path: matching([path]), value });
    return isItem(field)
      ? [write(patternOf(field, true), 'add'), write(patternOf(field), 'replace')]
      : write(patternOf(field), 'add', 'replace');
  });
  const anyOf = [
    ...writes,
    object({ op: oneOf('test'), path: existing, value: {} }),
    object({ op: oneOf('remove'), path: existing }),
    object({
      op: oneOf('move', 'copy'),
      from: existing,
      path: matching(fields.map((field) => patternOf(field, true))),
    }),
  ];
  return { ...($schema !== undefined && { $schema }), type: 'array', maxItems: maxOperations, items: { anyOf } };
}
