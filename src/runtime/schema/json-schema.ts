import { flagOption } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { isInArray, type Field, type ObjectField, type ScalarField } from '../../definition/field-tree.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import type { JsonSchema } from '../../definition/scalars/scalar.js';
import type { SchemaTypeDefinitionString } from '../../definition/scalars/string.js';
import { checkScalar } from '../validation/check-scalar.js';
import { toJsonSchemaPattern } from './json-pattern.js';
import { needsVersion } from './with-version.js';

const headers = new Map<string, JsonSchema>([
  ['draft-2020-12', { $schema: 'https://json-schema.org/draft/2020-12/schema' }],
  ['draft-07', { $schema: 'http://json-schema.org/draft-07/schema#' }],
  ['openapi-3.0', {}],
]);

/** What a validator checks: a whole record, a patch for `partial()`, or a patch for `partial({ strict: true })`. */
export type ValueKind = 'record' | 'patch' | 'strictPatch';

/** The options of Standard JSON Schema. */
export interface JsonSchemaOptions {
  readonly target: string;
  readonly libraryOptions?: Readonly<Record<string, unknown>> | undefined;
}

/** What to describe: what `validate` accepts (`'input'`) or returns (`'output'`), of a schema or of its `partial()`. */
interface JsonSchemaRequest extends JsonSchemaOptions {
  readonly side: 'input' | 'output';
  readonly kind: ValueKind;
}

/** Returns the JSON Schema of a schema's fields. `format` gives the marks that text must not contain. */
export function toJsonSchema(
  root: Field,
  format: RecordFormat,
  { side, kind, target, libraryOptions: { regex, formats = true } = {} }: JsonSchemaRequest,
): JsonSchema {
  const isPatch = kind !== 'record';
  // A closed object allows no unknown keys: `validate` drops them from its output, and a strict patch refuses them.
  const isClosed = side === 'output' || kind === 'strictPatch';
  const header = headers.get(target);
  if (header === undefined) {
    refuse(`The JSON Schema target '${target}' is not supported. Use ${[...headers.keys()].join(', ')}.`);
  }

  if (regex !== undefined && regex !== 're2') refuse("Option 'regex' must be 're2'.");
  const hasFormats = flagOption('formats', formats);

  const orNull = (schema: JsonSchema): JsonSchema =>
    target === 'openapi-3.0' ? { ...schema, nullable: true } : { ...schema, type: [schema.type, 'null'] };

  function describe(field: Field): JsonSchema {
    if (field.kind === 'scalar') return describeScalar(field);
    const isPatchable = isPatch && !isInArray(field);
    const schema =
      field.kind === 'array' ? { type: 'array', items: describe(field.item) } : describeObject(field, isPatchable);
    return isPatchable && field !== root && !hasRequiredScalar(field) ? orNull(schema) : schema;
  }

  function describeObject(field: ObjectField, isPatchable: boolean): JsonSchema {
    const { children, ids } = field;
    // Outside arrays, a patch needs no field. Output, and a row of a strict patch, have every field, except that a
    // patch may lack a scalar with a default. Other input needs only the fields that can't be filled in.
    const required = children
      .filter(
        (child) =>
          !isPatchable &&
          (isClosed ? !(isPatch && child.kind === 'scalar' && child.makeDefault) : hasRequiredScalar(child, true)),
      )
      .map((child) => child.key);
    if (needsVersion(field)) required.push('__v');
    const schema = {
      type: 'object',
      properties: Object.fromEntries(children.map((child) => [child.key, describe(child)])),
      ...(required.length > 0 && { required }),
      ...(isClosed && { additionalProperties: false }),
    };
    return ids ? ids.describe(schema, isPatch, orNull) : schema;
  }

  function describeScalar(field: ScalarField): JsonSchema {
    const { definition } = field;
    const list = enumOf(definition);
    const schema: JsonSchema = {
      ...field.scalar.jsonSchema,
      ...(list ? describeEnum(field, list) : definition.type === 'string' && describeText(field, definition)),
    };
    if (definition.type === 'ISOCalendarDate' && hasFormats) schema.format = 'date';
    schema.description = definition.description;
    if (side === 'input' && !isPatch && typeof definition.default !== 'function') schema.default = definition.default;
    const defined = Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
    return field.required ? defined : orNull(defined);
  }

  function describeText(
    field: ScalarField,
    { match, minLength = 0, maxLength }: SchemaTypeDefinitionString,
  ): JsonSchema {
    const own = match && toJsonSchemaPattern(match, regex === 're2');
    // Marks are ruled out by a pattern that matches text without any. `not: { type: 'string', pattern }` would say the
    // same, but its `type` makes Fastify's validator, Ajv, coerce `null` to `''`.
    const unmarked = toJsonSchemaPattern(new RegExp(`^${format.anyMark.source.replace('[', '[^')}*$`), false);
    return {
      pattern: own,
      minLength: minLength || (field.required ? 1 : undefined),
      maxLength,
      allOf: field.isStoredText ? [{ pattern: unmarked }] : undefined,
    };
  }

  function describeEnum(field: ScalarField, list: readonly unknown[]): JsonSchema {
    const members = [...new Set(list), null].filter((member) => !checkScalar(field, member, format));
    // JSON Schema does not allow an empty `enum`, so `not: {}`, which no value fits, stands for it.
    return members.length > 0 ? { enum: members } : { not: {} };
  }

  return { ...header, ...describe(root) };
}

/**
 * Whether the field is a required scalar, or an object with one outside its arrays, and so can't be emptied. With
 * `isLeftOut`, the question is whether it can't be left out, so a scalar with a default does not count.
 */
export function hasRequiredScalar(field: Field, isLeftOut = false): boolean {
  if (field.kind === 'scalar') return field.required && !(isLeftOut && field.makeDefault);
  return field.kind === 'object' && field.children.some((child) => hasRequiredScalar(child, isLeftOut));
}
