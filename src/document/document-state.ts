import { encodeNew, encodeOver, validateValue, type Codec } from '../codec/encode.js';
import { blankObject, mergePatch } from '../codec/merge.js';
import { decodeRecord } from '../codec/read.js';
import { scalarsUnder } from '../definition/compile-definition.js';
import { blankOf, isFields, propertyOf, type Field, type Fields } from '../definition/field-tree.js';
import { describeKind } from '../issues/describe-value.js';
import { refuse } from '../issues/errors.js';
import { addIssue, createIssue, type Issue } from '../issues/issue.js';
import type { Delimiters } from '../record/delimiters.js';
import { checkLimits } from '../record/limits.js';
import { fromMvRecord, toMvRecord } from '../record/mv-record.js';
import { openToRead, type OpenRecord } from '../record/open-record.js';
import { textFormat, type RecordFormat } from '../record/record-format.js';
import { checkId } from '../validation/check-id.js';

/** What a document knows besides its fields. Without a `codec`, its one field is `_raw`. */
export interface DocumentState {
  readonly codec: Codec | undefined;
  readonly format: RecordFormat;
  /** The record as it was read. */
  readonly base: OpenRecord | undefined;
}

/** Reads `record`, lays `data` over it, and checks neither. `dirt` is what could not be read. */
export function loadDocument(
  codec: Codec | undefined,
  { data = {}, record, delimiters }: { data?: unknown; record?: unknown; delimiters?: Delimiters | undefined },
): { state: DocumentState; fields: Fields; dirt: Issue[] } {
  if (!isFields(data)) refuse(`Option 'data' must be an object (found ${describeKind(data)}).`);
  const format = textFormat(delimiters ?? codec?.options.delimiters);
  const base = record === undefined ? undefined : openToRead(record, format);
  const state = { codec, format: base?.format ?? format, base };
  if (codec === undefined) {
    const raw = data._raw ?? (Array.isArray(record) ? record : toMvRecord(base?.text ?? '', format));
    return { state, fields: { _raw: copyRaw(raw, 3) }, dirt: base?.issues ?? [] };
  }
  const { value, issues } =
    base === undefined
      ? { value: blankObject(codec.root), issues: [] }
      : decodeRecord(codec, { ...base, issues: [...base.issues] });
  const fields =
    Object.keys(data).length === 0 ? value : (copyFilled(codec.root, mergePatch(codec.root, value, data)) as Fields);
  return { state, fields, dirt: issues.filter((issue) => issue.category !== 'validation') };
}

export function copyRaw(raw: unknown, depth: number): unknown {
  return Array.isArray(raw) && depth > 0 ? raw.map((part) => copyRaw(part, depth - 1)) : raw;
}

/** Copies a value and fills its gaps. What has the wrong shape stays, so that validation can name it. */
function copyFilled(field: Field, value: unknown): unknown {
  if (field.kind === 'scalar') return value ?? null;
  if (field.kind === 'array') return Array.isArray(value) ? value.map((item) => copyFilled(field.item, item)) : value;
  if (!isFields(value)) return value;
  return Object.fromEntries(
    field.children.map((child) => [child.key, copyFilled(child, propertyOf(value, child.key) ?? blankOf[child.kind])]),
  );
}

/** Encodes a document's fields. The record means something only if there are no issues. */
export function writeDocument(
  state: DocumentState,
  fields: object,
  id: unknown,
  clear: readonly string[] = [],
): { record: string; issues: Issue[] } {
  const { codec, format, base } = state;
  const issues = checkId(id, codec, format);
  if (codec === undefined) return { record: writeRaw(state, Reflect.get(fields, '_raw'), issues), issues };
  const cleared = scalarsUnder(codec, clear);
  return {
    record: base ? encodeOver(codec, fields, base, cleared, issues) : encodeNew(codec, fields, format, issues),
    issues,
  };
}

/** What {@link writeDocument} would refuse. */
export function checkDocument(state: DocumentState, fields: object, id: unknown): Issue[] {
  if (state.codec === undefined || state.base !== undefined) return writeDocument(state, fields, id).issues;
  const issues = checkId(id, state.codec, state.format);
  validateValue(state.codec, fields, state.format, issues);
  return issues;
}

function writeRaw({ format, base }: DocumentState, raw: unknown, issues: Issue[]): string {
  // A record that was too large to read must not be replaced by the empty one that stood in for it.
  for (const issue of base?.issues ?? []) addIssue(issues, issue);
  if (!Array.isArray(raw)) {
    addIssue(
      issues,
      createIssue({ code: 'invalid_type', cause: 'must be an array' }, ['_raw'], undefined, describeKind(raw)),
    );
    return '';
  }
  const record = fromMvRecord(raw, format, issues);
  const problem = issues.length === 0 ? checkLimits(record, format) : undefined;
  if (problem !== undefined) addIssue(issues, createIssue(problem, []));
  return record;
}
