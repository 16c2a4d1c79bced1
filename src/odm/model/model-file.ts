// The settings of one model class, and the checks and errors that its methods share.

import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind, describeValue } from '../../base/issues/describe-value.js';
import { refuse, DataValidationError, ForeignKeyValidationError } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { describeRecordInFile, RecordNotFoundError } from '../../base/issues/store-errors.js';
import { checkedMarkPattern } from '../../base/record/delimiters.js';
import { normalizeRecordToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isNonEmptyString } from '../../base/values/guards.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { isInArray } from '../../definition/field-tree.js';
import { issueAt, topLevel } from '../../definition/place.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { required } from '../../runtime/validation/check-scalar.js';
import { checkIdList } from '../stores/checks.js';
import type { RecordStore, StoredRecord, StoreOptions } from '../stores/record-store.js';
import type { WriteHook } from './saving/before-write.js';
import { optionsForStore } from './store-options.js';

/**
 * The arguments of `compileModel` once they are checked: the store, the file and how its records are read and written.
 */
export interface ModelFile {
  readonly store: RecordStore;
  readonly file: string;
  readonly layout: CompiledSchema | undefined;
  /** Whether `reading` is `'strict'`, so that reading a record that has issues throws. */
  readonly isStrict: boolean;
  readonly beforeWrite: WriteHook | undefined;
}

/** Checks the arguments of `compileModel`, and returns them as a {@link ModelFile}. It does not contact the store. */
export function parseCompileModelArguments(
  store: RecordStore,
  schema: Schema | null,
  file: string,
  options: { readonly reading?: unknown; readonly beforeWrite?: unknown },
): ModelFile {
  if (!['read', 'write', 'delete'].every((method) => typeof Reflect.get(Object(store), method) === 'function'))
    refuse('The store must be a RecordStore, with read, write and delete.');
  checkedMarkPattern(store.delimiters);
  if (!isNonEmptyString(file)) refuse(`The file must be a name (found ${describeValue(file)}).`);
  checkOptionNames(options, ['reading', 'beforeWrite']);
  const { reading = 'lenient', beforeWrite } = options;
  if (reading !== 'lenient' && reading !== 'strict' && reading !== 'unvalidated')
    refuse(`Option 'reading' must be 'lenient', 'strict' or 'unvalidated' (found ${describeValue(reading)}).`);
  if (beforeWrite !== undefined && typeof beforeWrite !== 'function')
    refuse(`Option 'beforeWrite' must be a function (found ${describeKind(beforeWrite)}).`);
  return {
    store,
    file,
    layout: schema === null ? undefined : compiledSchemaOf(schema),
    isStrict: reading === 'strict',
    beforeWrite: beforeWrite as WriteHook | undefined,
  };
}

/** Reads a record that is to be changed. It throws `RecordNotFoundError` if there is none. */
export async function readExisting(
  { store, file }: ModelFile,
  id: string,
  options: StoreOptions,
): Promise<StoredRecord> {
  const [stored] = await store.read(file, [id], ...optionsForStore(options));
  if (!stored) throw new RecordNotFoundError({ filename: file, recordId: id });
  return stored;
}

/** Throws unless `ids` is an array of strings that hold no marks. */
export function checkIds({ store }: ModelFile, ids: unknown): asserts ids is readonly string[] {
  checkIdList(ids);
  // A store may send a list of ids joined with marks, so an id that holds a mark would name other records.
  const { anyMark } = textFormat(store.delimiters);
  const marked = ids.find((id) => anyMark.test(id));
  if (marked !== undefined) refuse(`The id ${describeValue(marked)} holds a mark.`);
}

export function checkVersionOption(version: unknown): void {
  if (version !== undefined && typeof version !== 'string')
    refuse(`Option 'version' must be a record's __v (found ${describeValue(version)}).`);
}

/**
 * Adds `filename` and `recordId` to a validation error or a foreign key error that has no `filename` yet. Returns the
 * same error, for the caller to throw.
 */
export function nameRecordInError<TError>(error: TError, { file }: ModelFile, id: string | null | undefined): TError {
  const isAboutOne = error instanceof DataValidationError || error instanceof ForeignKeyValidationError;
  if (isAboutOne && error.filename === undefined) Object.assign(error, { filename: file }, id ? { recordId: id } : {});
  return error;
}

/** Throws a `DataValidationError` that names the record, unless `issues` is empty. */
export function throwRecordIssues(modelFile: ModelFile, id: string | null | undefined, issues: readonly Issue[]): void {
  if (issues.length === 0) return;
  const error = new DataValidationError(issues);
  // The message names the record too, because a query reads many records and a log may show only the message.
  if (id) error.message = `${describeRecordInFile(modelFile.file, id)}: ${error.message}`;
  throw nameRecordInError(error, modelFile, id);
}

/**
 * For a strict model, throws if reading `record` would give issues. A write or a delete returns a model of the record,
 * so it calls this first rather than fail after the store has changed.
 */
export function checkStrictlyReadable(modelFile: ModelFile, id: string, record: string): void {
  const { store, layout, isStrict } = modelFile;
  if (!isStrict) return;
  const opened = normalizeRecordToRead(record, textFormat(store.delimiters));
  throwRecordIssues(modelFile, id, (layout ? decodeRecord(layout, opened) : opened).issues);
}

/**
 * For a strict model that is constructed with neither `record` nor `data`: throws if the schema has a required field,
 * outside arrays, with no default. That field would be `null`, which its type rules out.
 */
export function refuseEmptyRequiredFields(modelFile: ModelFile, id: string | null | undefined): void {
  const needed = modelFile.layout?.scalars.filter((field) => field.required && !field.makeDefault && !isInArray(field));
  if (needed === undefined || needed.length === 0) return;
  throw nameRecordInError(
    new DataValidationError(needed.map((field) => issueAt(field, topLevel, required))),
    modelFile,
    id,
  );
}
