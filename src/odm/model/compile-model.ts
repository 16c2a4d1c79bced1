import { checkOptionNames } from '../../base/issues/check-options.js';
import { textFormat } from '../../base/record/record-format.js';
import type { DriftedMembers, NoneOf } from '../../infer/checks/drift.js';
import type { NotInferred } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { stateOf } from '../document/document-state.js';
import { checkNoFieldHidesMember, Document } from '../document/document.js';
import type { RecordStore, StoredRecord, StoreOptions } from '../stores/record-store.js';
import type { BeforeWrite } from './saving/before-write.js';
import { classInternalsKey, type ClassInternals } from './class-internals.js';
import { deleteRecord } from './saving/delete-record.js';
import { refuseEmptyingUnreadFields } from './saving/emptied-fields.js';
import { buildIncrementPatch, parseIncrements } from './updating/increment.js';
import { modelFromStoredRecord } from './reading/load-model.js';
import type {
  ModelConstructor,
  ModelConstructorOptions,
  NoOptions,
  UpdateOptions,
  VersionOptions,
} from './model-constructor.js';
import { checkIds, parseCompileModelArguments, throwRecordIssues, refuseEmptyRequiredFields } from './model-file.js';
import { defineIdAndVersion } from './model-identity.js';
import type { Model as PublicModel, ModelReading, SaveOptions } from './model.js';
import { tagPartialCopy, tagPartialRows } from './saving/partial-data.js';
import { projectorOf } from './reading/projection.js';
import { parseUpdatePatch } from './updating/read-patch.js';
import { saveHandleKey, type SaveHandle } from './saving/save-all.js';
import { saveModel, noteInstanceSaved, explainSecondSave, prepareSave } from './saving/save-model.js';
import { selectRecords, type Selection } from './reading/select-records.js';
import {
  requireStoreMethod,
  optionsForStore,
  storeOptionNames,
  updateOptionNames,
  saveOptionNames,
  optionsFromSecondArgument,
} from './store-options.js';
import { writeAndNoteAttempt, updateRecord } from './updating/update-record.js';

type ReadOptions = StoreOptions & { readonly projection?: readonly string[] | undefined };

/**
 * Makes the class for the records of one file. With `null` for a schema, a model's only field is `_raw`.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, memoryStore } from 'mvschema';
 *
 * const Person = compileModel(memoryStore(), new Schema({ name: { type: 'string', path: 1 } }), 'PEOPLE');
 * await new Person({ _id: '1', data: { name: 'Ann' } }).save();
 * (await Person.findById('1'))?.name; // => 'Ann'
 * ```
 */
export function compileModel<TSchema extends Schema | null, TReading extends ModelReading = 'lenient'>(
  store: RecordStore,
  schema: TSchema,
  file: string,
  options: {
    readonly reading?: TReading | undefined;
    // `NotInferred` makes the compiler infer `TSchema` and `TReading` from `schema` and `reading` alone, never from the hook.
    // Otherwise `{ beforeWrite: hook }`, with a hook typed for strict reading, could type a lenient class as strict.
    // `NoInfer` would do the same, but in TypeScript 5.4 it breaks `Parameters<typeof compileModel>`.
    /**
     * Runs before validation, once for each try of every write except a delete. It may change `value`, or throw to stop
     * the write.
     */
    readonly beforeWrite?: BeforeWrite<NotInferred<TSchema>, NotInferred<TReading>> | undefined;
  } = {},
): ModelConstructor<TSchema, TReading> {
  const modelFile = parseCompileModelArguments(store, schema, file, options);
  const { layout, isStrict } = modelFile;

  class Model extends Document<Schema | null> {
    static readonly schema = schema;
    static readonly file = file;
    declare _id: string | null;
    declare readonly __v: string | null;

    constructor(options: ModelConstructorOptions<Schema | null>) {
      checkOptionNames(options, ['_id', '__v', 'data', 'record']);
      const { _id, __v, data, record } = options;
      const content = {
        data,
        record,
        delimiters: store.delimiters,
        '~checksRules': isStrict,
        '~isReplacement': typeof __v === 'string',
      };
      super(schema, content);
      defineIdAndVersion(this, _id ?? null, __v ?? null);
      if (layout?.hidden.length) noteNarrowRows(this);
      if (typeof __v === 'string' && data !== undefined) checkPartialData(this, data);
      if (!isStrict) return;
      throwRecordIssues(
        modelFile,
        _id,
        stateOf(this).errors.map(({ issue }) => issue),
      );
      if (record === undefined && data === undefined) refuseEmptyRequiredFields(modelFile, _id);
    }

    static async findById(id: string, given?: ReadOptions | NoOptions): Promise<object | null> {
      const options = optionsFromSecondArgument(id, given);
      checkIds(modelFile, [id]);
      return (await classOf(this).findByIds([id], options))[0] ?? null;
    }

    static async findByIds(
      given: string | readonly string[],
      more?: ReadOptions | NoOptions,
    ): Promise<(object | null)[]> {
      const options = optionsFromSecondArgument(given, more);
      checkOptionNames(options, ['projection', ...storeOptionNames]);
      const ids = typeof given === 'string' ? [given] : given;
      checkIds(modelFile, ids);
      const read = readerOf(this, options);
      return (await store.read(file, ids, ...optionsForStore(options))).map((stored) => stored && read(stored));
    }

    static async find(filter?: unknown, options: Selection['options'] = {}): Promise<object[]> {
      const read = readerOf(this, options);
      return (await selectRecords(store, file, layout, { filter, options, needsCount: false })).records.map(read);
    }

    static async findAndCount(filter?: unknown, options: Selection['options'] = {}): Promise<object> {
      const read = readerOf(this, options);
      const { count, records } = await selectRecords(store, file, layout, { filter, options, needsCount: true });
      return { count, documents: records.map(read) };
    }

    static async deleteById(id: string, options?: VersionOptions | NoOptions): Promise<Model | null> {
      const stored = await deleteRecord(modelFile, id, optionsFromSecondArgument(id, options));
      return stored && load(this, stored);
    }

    static async updateById(id: string, patch: unknown, options: UpdateOptions<Schema | null> = {}): Promise<Model> {
      checkOptionNames(options, updateOptionNames);
      const { changes, version } = parseUpdatePatch(modelFile, id, patch);
      const all = options.version === undefined ? { ...options, version } : options;
      return (await updateRecord(modelFile, id, all, (stored) => modelFromStoredRecord(classOf(this), stored, changes)))
        .saved;
    }

    static async increment(id: string, operations: unknown, options: StoreOptions = {}): Promise<object> {
      checkOptionNames(options, storeOptionNames);
      const amounts = parseIncrements(layout, operations);
      const { signal, context } = options;
      const format = textFormat(store.delimiters);
      const { before, saved } = await updateRecord(
        modelFile,
        id,
        { changesOnly: true, waitsForLock: true, signal, context },
        (stored) => modelFromStoredRecord(classOf(this), stored, buildIncrementPatch(amounts, stored.record, format)),
      );
      return { originalDocument: load(this, before), updatedDocument: saved };
    }

    static async checkForRecordLockById(id: string, options: StoreOptions = {}): Promise<boolean> {
      checkOptionNames(options, storeOptionNames);
      checkIds(modelFile, [id]);
      requireStoreMethod(store, 'isLocked', 'checkForRecordLockById');
      return store.isLocked(file, id, ...optionsForStore(options));
    }

    async save(options: SaveOptions<Schema | null> = {}): Promise<Model> {
      checkOptionNames(options, saveOptionNames);
      const stored = await writeAndNoteAttempt(this, options, (all) => saveModel(modelFile, this, all));
      return load(this.constructor, stored);
    }

    [saveHandleKey](): SaveHandle {
      return {
        modelFile,
        id: this._id,
        version: this.__v,
        prepare: (options) => prepareSave(modelFile, this, options),
        finish: (stored) => {
          noteInstanceSaved(this, stored);
          return load(this.constructor, stored);
        },
        explain: (error) => {
          explainSecondSave(this, error);
        },
      };
    }
  }

  /**
   * For a schema that hides columns, as one from `omit` does: remembers that the model's rows lack those columns, in
   * case the rows are later given to a model of the full schema.
   */
  function noteNarrowRows(model: Model): void {
    const { arrays, id, version, base } = stateOf(model);
    tagPartialRows(arrays, { by: 'a narrower model', file, id, version, record: base?.text });
  }

  /**
   * Tags any of `data` that came from a projection or a narrower model. `save` refuses to empty the fields that such
   * data lacks. If the stored record is already at hand, this throws that error now, in the constructor.
   */
  function checkPartialData(model: Model, data: unknown): void {
    if (layout === undefined) return;
    const { id, version, base } = stateOf(model);
    const reads = [...tagPartialCopy(layout, data, model, base === undefined)];
    if (reads.length === 0) return;
    const ownRead = reads.find((read) => (read.file ?? file) === file && read.id === id && read.version === version);
    const record = base?.text ?? ownRead?.record;
    if (record !== undefined) refuseEmptyingUnreadFields(model, { file, id, record });
  }

  /**
   * Returns the class that a static method was called on, so that a subclass gets instances of the subclass. In
   * `ids.map(Order.findById)` there is no `this`, and the result is `Model`.
   */
  function classOf(self: unknown): typeof Model {
    return typeof self === 'function' ? (self as typeof Model) : Model;
  }

  function load(self: unknown, stored: StoredRecord): Model {
    return modelFromStoredRecord(classOf(self), stored);
  }

  /** Returns a function that turns a stored record into a model or, with `projection`, into a plain object. */
  function readerOf(self: unknown, options: ReadOptions): (stored: StoredRecord) => object {
    // `options` may be `null` here. `selectRecords` refuses that later, with a clear error.
    const paths = (options as ReadOptions | null)?.projection;
    return paths === undefined ? (stored) => load(self, stored) : projectorOf(modelFile, schema, paths);
  }

  function classInternals(this: unknown): ClassInternals {
    return {
      modelFile,
      readerOf: (options) => readerOf(this, options),
      update: (id, options, change) =>
        updateRecord(modelFile, id, options, (stored) => change(() => load(this, stored))),
    };
  }

  // This is defined outside the class body, because a static member with a computed name makes V8 take over twice as
  // long to construct a model.
  Object.defineProperty(Model, classInternalsKey, { value: classInternals });
  if (layout !== undefined) checkNoFieldHidesMember(layout, Model.prototype);
  // The cast below hides any difference between this class and its hand-written public types. So these two types list
  // the members that differ, and `satisfies` fails to compile if there are any. They leave out `schema`, whose type is
  // not known here, and the static methods of `Document`, which are not public on a model.
  type DriftedStatics = DriftedMembers<
    Omit<ModelConstructor<Schema>, 'schema'>,
    Omit<typeof Model, 'schema' | keyof typeof Document>
  >;
  type DriftedMethods = DriftedMembers<PublicModel<Schema | null>, Model>;
  return Model satisfies NoneOf<DriftedStatics> satisfies NoneOf<DriftedMethods> as unknown as ModelConstructor<
    TSchema,
    TReading
  >;
}
