import type { Layout } from '../../definition/compile-definition.js';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { DataValidationError, ForeignKeyValidationError, refuse } from '../../base/issues/errors.js';
import { markPattern } from '../../base/record/delimiters.js';
import { textFormat } from '../../base/record/record-format.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { checkIdList } from '../stores/check-id-list.js';
import type { RecordStore } from '../stores/record-store.js';
import { isName } from '../../base/values/guards.js';

/** What the methods of one model class work with. */
export interface ModelFile {
  readonly store: RecordStore;
  readonly file: string;
  readonly layout: Layout | undefined;
  /** Whether a record with issues is refused, and not read. */
  readonly isStrict: boolean;
}

/** Checks the arguments of `compileModel`. */
export function openModelFile(
  store: RecordStore,
  schema: Schema | null,
  file: string,
  options: { readonly reading?: unknown },
): ModelFile {
  if (!['read', 'write', 'delete'].every((method) => typeof Reflect.get(Object(store), method) === 'function'))
    refuse('The store must be a RecordStore, with read, write and delete.');
  markPattern(store.delimiters);
  if (!isName(file)) refuse(`The file must be a name (found ${describeValue(file)}).`);
  checkOptionNames(options, ['reading']);
  const { reading = 'lenient' } = options;
  if (reading !== 'lenient' && reading !== 'strict' && reading !== 'unvalidated')
    refuse(`Option 'reading' must be 'lenient', 'strict' or 'unvalidated' (found ${describeValue(reading)}).`);
  return { store, file, layout: schema === null ? undefined : layoutOf(schema), isStrict: reading === 'strict' };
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
