import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind, describeValue } from '../../base/issues/describe-value.js';
import { refuse, DataValidationError, ForeignKeyValidationError } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { recordName, RecordNotFoundError } from '../../base/issues/store-errors.js';
import { markPattern } from '../../base/record/delimiters.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isName } from '../../base/values/guards.js';
import type { Layout } from '../../definition/compile-definition.js';
import { isInArray } from '../../definition/field-tree.js';
import { issueAt, topLevel } from '../../definition/place.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { required } from '../../runtime/validation/check-scalar.js';
import { checkIdList } from '../stores/checks.js';
import type { RecordStore, StoredRecord, StoreOptions } from '../stores/record-store.js';
import type { WriteHook } from './saving/before-write.js';
import { passedOn } from './store-options.js';

/** What the methods of one model class work with. */
export interface ModelFile {
  readonly store: RecordStore;
  readonly file: string;
  readonly layout: Layout | undefined;
  /** Whether a record with issues is refused, and not read. */
  readonly isStrict: boolean;
  readonly beforeWrite: WriteHook | undefined;
}

/** Checks the arguments of `compileModel`. */
export function openModelFile(
  store: RecordStore,
  schema: Schema | null,
  file: string,
  options: { readonly reading?: unknown; readonly beforeWrite?: unknown },
): ModelFile {
  if (!['read', 'write', 'delete'].every((method) => typeof Reflect.get(Object(store), method) === 'function'))
    refuse('The store must be a RecordStore, with read, write and delete.');
  markPattern(store.delimiters);
  if (!isName(file)) refuse(`The file must be a name (found ${describeValue(file)}).`);
  checkOptionNames(options, ['reading', 'beforeWrite']);
  const { reading = 'lenient', beforeWrite } = options;
  if (reading !== 'lenient' && reading !== 'strict' && reading !== 'unvalidated')
    refuse(`Option 'reading' must be 'lenient', 'strict' or 'unvalidated' (found ${describeValue(reading)}).`);
  if (beforeWrite !== undefined && typeof beforeWrite !== 'function')
    refuse(`Option 'beforeWrite' must be a function (found ${describeKind(beforeWrite)}).`);
  return {
    store,
    file,
    layout: schema === null ? undefined : layoutOf(schema),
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
  const [stored] = await store.read(file, [id], ...passedOn(options));
  if (!stored) throw new RecordNotFoundError({ filename: file, recordId: id });
  return stored;
}

export function checkIds({ store }: ModelFile, ids: unknown): asserts ids is readonly string[] {
  checkIdList(ids);
  // An adapter may join ids with marks, and one with a mark in it would then name other records.
  const { anyMark } = textFormat(store.delimiters);
  const marked = ids.find((id) => anyMark.test(id));
  if (marked !== undefined) refuse(`The id ${describeValue(marked)} holds a mark.`);
}

export function checkVersionOption(version: unknown): void {
  if (version !== undefined && typeof version !== 'string')
    refuse(`Option 'version' must be a record's __v (found ${describeValue(version)}).`);
}

/** Says which record an error is about, if it is about one and doesn't say yet. */
export function aboutRecord<TError>(error: TError, { file }: ModelFile, id: string | null | undefined): TError {
  const isAboutOne = error instanceof DataValidationError || error instanceof ForeignKeyValidationError;
  if (isAboutOne && error.filename === undefined) Object.assign(error, { filename: file }, id ? { recordId: id } : {});
  return error;
}

/** Throws if a record that was read has issues. */
export function refuseRecord(modelFile: ModelFile, id: string | null | undefined, issues: readonly Issue[]): void {
  if (issues.length === 0) return;
  const error = new DataValidationError(issues);
  // A query reads many records, and a log may show only the message.
  if (id) error.message = `${recordName(modelFile.file, id)}: ${error.message}`;
  throw aboutRecord(error, modelFile, id);
}

/** Before a write or a delete: throws if a strict model could not give this record back. */
export function checkStrictly(modelFile: ModelFile, id: string, record: string): void {
  const { store, layout, isStrict } = modelFile;
  if (!isStrict) return;
  const opened = openToRead(record, textFormat(store.delimiters));
  refuseRecord(modelFile, id, (layout ? decodeRecord(layout, opened) : opened).issues);
}

/** For a strict model that is given neither a record nor data, throws if a required field would start empty. */
export function checkBlankStart(modelFile: ModelFile, id: string | null | undefined): void {
  const needed = modelFile.layout?.scalars.filter((field) => field.required && !field.makeDefault && !isInArray(field));
  if (needed === undefined || needed.length === 0) return;
  throw aboutRecord(new DataValidationError(needed.map((field) => issueAt(field, topLevel, required))), modelFile, id);
}
