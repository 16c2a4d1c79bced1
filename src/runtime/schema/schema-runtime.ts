import { flagOption, checkOptionNames } from '../../base/issues/check-options.js';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { addIssue, type Issue } from '../../base/issues/issue.js';
import { isBytes, byteStringToBytes } from '../../base/record/charset.js';
import { normalizeRecord, normalizeRecordToRead } from '../../base/record/open-record.js';
import { byteFormat, type RecordFormat } from '../../base/record/record-format.js';
import { isDataObject } from '../../base/values/data.js';
import { scalarsUnder, type CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields, RecordRule } from '../../definition/field-tree.js';
import type { SchemaConstructorOptions } from '../../definition/schema-options.js';
import type { Source } from '../../definition/source.js';
import { encodeNew, encodeOverBase } from '../codec/encode.js';
import { decodeRecord } from '../codec/read.js';
import { checkId } from '../validation/check-id.js';
import {
  findBrokenReferences,
  findReferences,
  groupReferences,
  brokenReferenceIssue,
  type ForeignKeyLookup,
  type ForeignKeyRequirement,
} from '../validation/foreign-keys.js';
import { extendSource } from './extend.js';
import { describeField, type FieldDescription } from './field-description.js';
import { compileOnce } from './layout-of.js';
import type {
  BaseOptions,
  DecodeOptions,
  DecodeResult,
  IdOptions,
  ValidateOptions,
  ValidateResult,
} from './method-options.js';
import { narrowSource } from './narrow.js';
import { standardProps, type StandardProps } from './standard-props.js';
import { checkMethodOptions, formatOf, validate } from './validate-method.js';
import { withIdAndVersionFields } from './with-version.js';

type WriteOptions = BaseOptions<unknown, string> & DecodeOptions;

/**
 * The class behind the public `Schema`, with loose types. schema.ts adds the inferred types and the documentation. It
 * is a class expression so that its `name` stays `'Schema'`: a bundler would rename a class declaration that clashes
 * with the exported `Schema`.
 */
export const SchemaRuntime = class Schema {
  readonly '~mvschema': Source;
  readonly '~standard': StandardProps<unknown, unknown>;
  readonly fields: readonly FieldDescription[];
  readonly idMatch: SchemaConstructorOptions['idMatch'];
  readonly idForeignKey: SchemaConstructorOptions['idForeignKey'];

  /**
   * `derived` is given only by methods such as `pick`, and carries the hidden columns, rules and row ids to the new
   * schema.
   */
  constructor(definition: unknown, options: SchemaConstructorOptions = {}, derived?: Source) {
    // The compiled form is cached by the identity of this object. Vue's `reactive(schema)` would wrap the object in a
    // proxy, and so miss the cache, but Vue leaves an object alone if it can't be extended.
    this['~mvschema'] = Object.preventExtensions({
      definition,
      options,
      hidden: derived?.hidden,
      rules: derived?.rules,
      rowIds: derived?.rowIds,
    });
    const layout = ownCompiledSchema(this);
    this.fields = Object.freeze(layout.scalars.map(describeField));
    this.idMatch = options.idMatch;
    this.idForeignKey = options.idForeignKey;
    this['~standard'] = standardProps(layout, 'record', (value) => this.validate(value));
  }

  decode(record: unknown, options?: DecodeOptions): Fields {
    const { value, issues } = this.safeDecode(record, options);
    if (issues !== undefined) throw new DataValidationError(issues);
    return value;
  }

  safeDecode(record: unknown, options?: DecodeOptions): DecodeResult<Fields, Fields> {
    checkMethodOptions(options);
    const layout = ownCompiledSchema(this);
    const format = isBytes(record) ? byteFormat(options?.encoding) : formatOf(layout, options?.delimiters);
    const { value, issues } = decodeRecord(layout, normalizeRecordToRead(record, format));
    return issues.length === 0 ? { success: true, value } : { success: false, value, issues };
  }

  validate(data: unknown, options?: ValidateOptions): ValidateResult<Fields> {
    return validate(ownCompiledSchema(this), 'record', data, options);
  }

  encode(data: unknown, options?: WriteOptions): string {
    const layout = ownCompiledSchema(this);
    return encodeOrThrow(layout, data, formatOf(layout, options?.delimiters), options);
  }

  encodeBytes(data: unknown, options?: WriteOptions): Uint8Array {
    return byteStringToBytes(encodeOrThrow(ownCompiledSchema(this), data, byteFormat(options?.encoding), options));
  }

  partial(options?: unknown): object {
    // A caller such as `list.map(schema.partial, schema)` passes its own argument, so anything but an object means no
    // options.
    const given = isDataObject(options) ? options : {};
    checkOptionNames(given, ['strict', 'version']);
    const kind = flagOption('strict', given.strict) ? 'strictPatch' : 'patch';
    const hasVersion = flagOption('version', given.version);
    const layout = hasVersion ? withIdAndVersionFields(ownCompiledSchema(this)) : ownCompiledSchema(this);
    const validatePatch = (data: unknown, options?: ValidateOptions): ValidateResult<Fields> =>
      validate(layout, kind, data, options);
    return {
      '~patchOf': this,
      '~hasVersion': hasVersion,
      '~standard': standardProps(layout, kind, validatePatch),
      validate: validatePatch,
    };
  }

  pick(paths: readonly string[]): object {
    return schemaFromSource(narrowSource(this['~mvschema'], 'pick', paths, schemaFromSource));
  }

  omit(paths: readonly string[]): object {
    return schemaFromSource(narrowSource(this['~mvschema'], 'omit', paths, schemaFromSource));
  }

  extend(definition: unknown, options?: SchemaConstructorOptions): object {
    return schemaFromSource(extendSource(this['~mvschema'], definition, options));
  }

  refine(rule: RecordRule): object {
    if (typeof rule !== 'function') refuse('refine takes a function.');
    const source = this['~mvschema'];
    return schemaFromSource({ ...source, rules: [...(source.rules ?? []), rule] });
  }

  foreignKeys(data: unknown, options?: IdOptions): ForeignKeyRequirement[] {
    checkMethodOptions(options);
    return groupReferences(findReferences(ownCompiledSchema(this), data, options?.id));
  }

  async checkForeignKeys(data: unknown, lookup: ForeignKeyLookup, options?: IdOptions): Promise<Issue[]> {
    checkMethodOptions(options);
    const issues: Issue[] = [];
    for (const reference of await findBrokenReferences(
      findReferences(ownCompiledSchema(this), data, options?.id),
      lookup,
    ))
      addIssue(issues, brokenReferenceIssue(reference));
    return issues;
  }

  transformPathsToDbPositions(paths: readonly string[]): number[] {
    return [...new Set(scalarsUnder(ownCompiledSchema(this), paths).map((field) => field.attribute))];
  }

  transformPathToOrdinalPosition(path: string): string {
    const field = ownCompiledSchema(this).scalars.find(({ name }) => name === path);
    if (field === undefined) refuse(`Field '${path}' is not a scalar of this schema.`);
    return `${field.attribute}.${field.value || 1}.${field.subvalue || 1}`;
  }
};

const ownCompiledSchema = (schema: { readonly '~mvschema': Source }): CompiledSchema =>
  compileOnce(schema['~mvschema']);
export const schemaFromSource = (source: Source): object =>
  new SchemaRuntime(source.definition, source.options, source);

/** Returns the text of the record for `encode` and `encodeBytes`, or throws `DataValidationError` with its issues. */
function encodeOrThrow(
  layout: CompiledSchema,
  data: unknown,
  format: RecordFormat,
  options: WriteOptions | undefined,
): string {
  checkMethodOptions(options);
  const clear = options?.clear === undefined ? [] : scalarsUnder(layout, options.clear);
  const base = options?.base === undefined ? undefined : normalizeRecord(options.base, format);
  const changesOnly = flagOption('changesOnly', options?.changesOnly) && base !== undefined;
  // A write never changes a stored record's id, so with `changesOnly` the schema's rules for ids are not checked.
  const issues = checkId(options?.id, changesOnly ? undefined : layout, format);
  const record = base
    ? encodeOverBase(layout, data, { base, clear, changesOnly }, issues)
    : encodeNew(layout, data, format, issues);
  if (record === undefined) throw new DataValidationError(issues);
  return record;
}
