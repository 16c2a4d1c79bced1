import { describeKind } from '../../base/issues/describe-value.js';
import { TransformDataError, refuse } from '../../base/issues/errors.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { toMvRecord } from '../../base/record/mv-record.js';
import { normalizeRecordToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields, ObjectField } from '../../definition/field-tree.js';
import { decodeRecord, type ReadArray } from '../../runtime/codec/read.js';
import { copyGivenFields } from '../../runtime/validation/copy-given.js';
import { copyUnchecked, type Filler } from '../../runtime/validation/copy-value.js';
import { setMissingRowIdsToNull, withStoredColumns } from './document-rows.js';
import type { DocumentState } from './document-state.js';

/** What a document is made from. */
interface LoadOptions {
  readonly data?: unknown;
  readonly record?: unknown;
  readonly delimiters?: Delimiters | undefined;
  /** Set by a strict model, for which a broken rule is an error of the record, as an unreadable cell always is. */
  readonly '~checksRules'?: boolean;
  /**
   * Set for a model with `__v` and no `record`. Its rows' ids refer to the stored record, which only the save will
   * read, so those rows are not filled in here.
   */
  readonly '~isReplacement'?: boolean;
}

/** Returns a new document's state. Its fields are read from `record`, with `data` laid over them and not validated. */
export function createDocumentState(
  owner: object,
  layout: CompiledSchema | undefined,
  {
    data,
    record,
    delimiters,
    '~checksRules': checksRules = false,
    '~isReplacement': isReplacement = false,
  }: LoadOptions,
): DocumentState {
  if (data !== undefined && !isDataObject(data))
    refuse(`Option 'data' must be an object (found ${describeKind(data)}).`);
  const format = textFormat(delimiters ?? layout?.options.delimiters);
  const base = record === undefined ? undefined : normalizeRecordToRead(record, format);
  const arrays: ReadArray[] = [];
  let fields: Fields;
  let issues = base?.issues ?? [];
  if (layout === undefined) {
    fields = {
      _raw: copyRaw(data?._raw ?? (Array.isArray(record) ? record : toMvRecord(base?.text ?? '', format)), 3),
    };
  } else if (base === undefined) {
    fields = copyUnchecked(layout, layout.root, data, defaultValueOrNull, isReplacement) as Fields;
    if (!isReplacement) setMissingRowIdsToNull(layout, fields);
  } else {
    ({ value: fields, issues } = decodeRecord(layout, base, checksRules, arrays));
    if (data) assignCopy(layout, layout.root, fields, withStoredColumns(layout, fields, data));
  }
  const errors = issues.map((issue) => new TransformDataError(issue));
  return {
    owner,
    layout,
    format: base?.format ?? format,
    base,
    initial: fields,
    arrays,
    errors,
    id: null,
    version: null,
    writing: undefined,
    edits: undefined,
    isInEdit: false,
    isSaved: false,
  };
}

/** A deep copy of a document's fields. */
export function copyFields(layout: CompiledSchema | undefined, document: object): Fields {
  const fields = document as Fields;
  return layout
    ? (copyUnchecked(layout, layout.root, fields, () => null) as Fields)
    : { _raw: copyRaw(fields._raw, 3) };
}

/** Copies nested arrays down to `depth` levels, with `null` for each hole or `undefined`. */
export function copyRaw(raw: unknown, depth: number): unknown {
  return Array.isArray(raw) && depth > 0 ? Array.from(raw, (part) => copyRaw(part ?? null, depth - 1)) : raw;
}

export const defaultValueOrNull: Filler = (field) => field.makeDefault?.() ?? null;

/**
 * Leaves a column that has a default `undefined`. Defaults are for new rows, and without ids only the write can tell
 * which rows of a patch are new.
 */
const undefinedIfHasDefault: Filler = (field) => (field.makeDefault ? undefined : null);

/** A deep copy of a patch, for a write that is made later. */
export function copyPatch(layout: CompiledSchema | undefined, patch: Fields): Fields {
  if (layout === undefined) return { _raw: copyRaw(patch._raw, 3) };
  return copyGivenFields(layout.root, patch, (field, given) =>
    given === null ? null : copyUnchecked(layout, field, given, undefinedIfHasDefault, true),
  ) as Fields;
}

/**
 * Sets in `target` a copy of each field that `data` gives. An array that `data` leaves out keeps the row objects that
 * were read, so the write still recognises them.
 */
function assignCopy(layout: CompiledSchema, { children }: ObjectField, target: Fields, data: Fields): void {
  for (const child of children) {
    const given = readDataProperty(data, child.key);
    const fill = child.kind === 'array' && child.ids ? defaultValueOrNull : undefinedIfHasDefault;
    if (child.kind === 'object' && isDataObject(given)) assignCopy(layout, child, target[child.key] as Fields, given);
    else if (given !== undefined) target[child.key] = copyUnchecked(layout, child, given, fill);
  }
}
