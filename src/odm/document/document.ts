import { checkOptionNames, flagOption } from '../../base/issues/check-options.js';
import { DataValidationError, TransformDataError, refuse } from '../../base/issues/errors.js';
import { groupMessagesByPath } from '../../base/issues/issue.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { toMvRecord, type GivenMvRecord, type MvRecord } from '../../base/record/mv-record.js';
import { normalizeRecord } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { GivenData } from '../../infer/workarounds/encode-data.js';
import type { InferDocumentObject } from '../../infer/infer-document-object.js';
import type { Overridable } from '../../infer/workarounds/parameters.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { findReferences, groupReferences, type ForeignKeyRequirement } from '../../runtime/validation/foreign-keys.js';
import { setState, stateForReading, stateOf, type DocumentWrite } from './document-state.js';
import type { DocumentConstructorOptions, DocumentWriteOptions, Members, SchemaFrom } from './document-types.js';
import { inspectDocument, type Inspect } from './inspect-document.js';
import { copyFields, copyRaw, createDocumentState } from './load-document.js';
import { checkDocument, encodeDocument, callDuringWrite, withSubclassMessages } from './write-document.js';

const inspectKey = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/**
 * Refuses a schema with a field that would hide a member of `prototype`. Only `toObject` and `toJSON` may be hidden.
 */
export function checkNoFieldHidesMember({ root }: CompiledSchema, prototype: object): void {
  for (const { key } of root.children) {
    if (key in prototype && key !== 'toObject' && key !== 'toJSON')
      refuse(`Field '${key}' would hide the document's own '${key}'. Rename it.`);
  }
}

/** The id of a model, or of an ODM's own subclass that has one. */
function idOf(document: object): string | undefined {
  const id: unknown = Reflect.get(document, '_id');
  return typeof id === 'string' ? id : undefined;
}

/** Returns the description of one write of a document, from the options that the user gave. */
export function writeSettingsFor(
  document: object,
  options: DocumentWriteOptions<Schema | null>,
  id: string | undefined,
): DocumentWrite {
  return {
    base: stateOf(document).base,
    id,
    isStored: typeof Reflect.get(document, '__v') === 'string',
    clear: options.clear ?? [],
    changesOnly: flagOption('changesOnly', options.changesOnly),
  };
}

/** Whether a subclass, or the instance itself, has replaced this method of `Document`. */
export function overridesMethod(
  document: Document<Schema | null>,
  method: 'validate' | 'transformDocumentToRecord' | 'buildForeignKeyDefinitions',
): boolean {
  return document[method] !== Document.prototype[method];
}

/**
 * A record as an object whose own properties are its fields. It remembers the record that it was
 * read from, and writes over it. Reading is lenient: see `_transformationErrors` and `validate()`.
 *
 * @example
 * ```ts
 * import { Document, Schema } from 'mvschema';
 *
 * const person = new Schema({ age: { type: 'number', path: 2 } });
 * const document = Document.createSubdocumentFromRecord(person, ['unmapped', '41']);
 * document.age = 42;
 * document.transformDocumentToRecord(); // => ['unmapped', '42']
 * ```
 */
export class Document<TSchema extends Schema | null> {
  /** The record itself, when there is no schema. With a schema this key is absent. */
  declare _raw: TSchema extends Schema ? never : MvRecord;

  protected constructor(schema: TSchema, options: DocumentConstructorOptions<TSchema>) {
    const layout = schema === null ? undefined : compiledSchemaOf(schema);
    if (layout !== undefined) checkNoFieldHidesMember(layout, this);
    const state = createDocumentState(this, layout, options);
    setState(this, state);
    Object.assign(this, state.initial);
  }

  /** The cells that could not be read. */
  get _transformationErrors(): TransformDataError[] {
    return stateForReading(this).errors;
  }

  /** Reads a record string. The default marks are the schema's. */
  static createDocumentFromRecordString<TSchema extends Schema | null>(
    schema: TSchema,
    recordString: string,
    delimiters?: Delimiters,
  ): DocumentCompositeValue<TSchema> {
    return new Document(schema, { record: recordString, delimiters }) as DocumentCompositeValue<TSchema>;
  }

  /** Reads a record of nested arrays. */
  static createSubdocumentFromRecord<TSchema extends Schema | null>(
    schema: TSchema,
    record: GivenMvRecord,
  ): DocumentCompositeValue<TSchema> {
    return new Document(schema, { record }) as DocumentCompositeValue<TSchema>;
  }

  /** Makes a new document from a copy of `data`. It is not validated yet. */
  static createSubdocumentFromData<TSchema extends Schema | null>(
    schema: TSchema,
    data: NoInfer<GivenData<TSchema>>,
  ): DocumentCompositeValue<TSchema> {
    return new Document<TSchema>(schema, { data }) as DocumentCompositeValue<TSchema>;
  }

  /** Splits a record string into nested arrays. */
  static convertMvStringToArray(recordString: string, delimiters?: Delimiters): MvRecord {
    const { text, format, issues } = normalizeRecord(recordString, textFormat(delimiters));
    if (issues.length > 0) throw new DataValidationError(issues);
    return toMvRecord(text, format);
  }

  /** The record to store. Throws `DataValidationError` if the fields have any issue, or `validate()` has any message. */
  transformDocumentToRecord(options: DocumentWriteOptions<TSchema> = {}): MvRecord {
    checkOptionNames(options, ['clear', 'changesOnly']);
    const { layout, format, writing } = stateOf(this);
    const write = writing ?? writeSettingsFor(this, options, undefined);
    const messages =
      !writing && overridesMethod(this, 'validate') ? callDuringWrite(this, write, () => this.validate()) : undefined;
    const record = encodeDocument(this, write);
    const issues = withSubclassMessages(typeof record === 'string' ? [] : record, messages);
    if (typeof record !== 'string' || issues.length > 0) throw new DataValidationError(issues);
    return layout === undefined ? (copyRaw(this._raw, 3) as MvRecord) : toMvRecord(record, format);
  }

  /**
   * Returns what a write would refuse, as messages by dotted path. The map is empty if all is well. If a subclass
   * overrides this method and adds messages, those messages block a write too.
   */
  validate(): Map<string, string[]> {
    return groupMessagesByPath(checkDocument(this, stateOf(this).writing ?? writeSettingsFor(this, {}, idOf(this))));
  }

  /**
   * Returns the ids in other files that the fields, and `_id` if there is one, refer to. If a subclass overrides this
   * method and adds ids, `save` checks those too.
   */
  buildForeignKeyDefinitions(): ForeignKeyRequirement[] {
    const { layout } = stateOf(this);
    return layout === undefined ? [] : groupReferences(findReferences(layout, this, idOf(this)));
  }

  /** Returns a deep, plain copy of the fields. For a stored model, the copy has `_id` and `__v` too. */
  toObject<TOverride>(): Overridable<TOverride, InferDocumentObject<TSchema>> {
    const { layout } = stateForReading(this);
    const _id: unknown = Reflect.get(this, '_id');
    const __v: unknown = Reflect.get(this, '__v');
    return { ...(typeof __v === 'string' && { _id, __v }), ...copyFields(layout, this) };
  }

  /**
   * Returns the document's own properties, for `JSON.stringify`. Its type lets an RPC client infer the fields and no
   * methods.
   */
  toJSON<TOverride>(): Overridable<TOverride, InferDocumentObject<TSchema>> {
    return Object.fromEntries(Object.entries(this));
  }

  /** @internal */
  [inspectKey](depth: number | null, options: object, inspect: Inspect): string {
    return inspectDocument(this, depth, options, inspect);
  }
}

/** A document together with its fields. */
export type DocumentCompositeValue<TSchema extends Schema | null> = Members<TSchema, Document<TSchema>> &
  SchemaFrom<TSchema, Document<TSchema>> &
  InferDocumentObject<TSchema>;
