import { decodeRecord, type ReadArray } from '../../runtime/codec/read.js';
import type { Layout } from '../../definition/compile-definition.js';
import {
  blankValue,
  type Field,
  type Fields,
  type ObjectField,
  type ScalarField,
} from '../../definition/field-tree.js';
import { describeKind } from '../../base/issues/describe-value.js';
import { TransformDataError, refuse } from '../../base/issues/errors.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { toMvRecord } from '../../base/record/mv-record.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isData, propertyOf } from '../../base/values/data.js';
import type { DocumentState } from './document-state.js';

/** Reads `record`, lays `data` over it, and checks neither. */
export function loadDocument(
  owner: object,
  layout: Layout | undefined,
  { data, record, delimiters }: { data?: unknown; record?: unknown; delimiters?: Delimiters | undefined },
): DocumentState {
  if (data !== undefined && !isData(data)) refuse(`Option 'data' must be an object (found ${describeKind(data)}).`);
  const format = textFormat(delimiters ?? layout?.options.delimiters);
  const base = record === undefined ? undefined : openToRead(record, format);
  const arrays: ReadArray[] = [];
  let fields: Fields;
  let issues = base?.issues ?? [];
  if (layout === undefined) {
    fields = {
      _raw: copyRaw(data?._raw ?? (Array.isArray(record) ? record : toMvRecord(base?.text ?? '', format)), 3),
    };
  } else if (base === undefined) {
    fields = copyObject(layout.root, data ?? {}, (field) => field.makeDefault?.() ?? null);
  } else {
    ({ value: fields, issues } = decodeRecord(layout, base, false, arrays));
    if (data) assignCopy(layout.root, fields, data);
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
  };
}

/** A deep copy of a document's fields. */
export function copyFields(layout: Layout | undefined, document: object): Fields {
  const fields = document as Fields;
  return layout ? copyObject(layout.root, fields, () => null) : { _raw: copyRaw(fields._raw, 3) };
}

export function copyRaw(raw: unknown, depth: number): unknown {
  return Array.isArray(raw) && depth > 0 ? Array.from(raw, (part) => copyRaw(part ?? null, depth - 1)) : raw;
}

/** Gives the value of a scalar that is left out. */
type Filler = (field: ScalarField) => unknown;

/** Only the write can tell which rows of a patch are new, and so get defaults. */
const leaveDefault: Filler = (field) => (field.makeDefault ? undefined : null);

/** A deep copy of a patch, for a write that is made later. */
export function copyPatch(layout: Layout | undefined, patch: Fields): Fields {
  function copyGiven({ children }: ObjectField, data: Fields): Fields {
    const entries = children.map((child) => {
      const given = propertyOf(data, child.key);
      if (given === undefined || given === null) return [child.key, given] as const;
      return [
        child.key,
        child.kind === 'object' && isData(given) ? copyGiven(child, given) : copyFilled(child, given, leaveDefault),
      ] as const;
    });
    return Object.fromEntries(entries);
  }
  return layout ? copyGiven(layout.root, patch) : { _raw: copyRaw(patch._raw, 3) };
}

/** Sets in `target` a copy of each field that `data` gives. The rows that it leaves alone stay the objects that were read. */
function assignCopy(field: ObjectField, target: Fields, data: Fields): void {
  for (const child of field.children) {
    const given = propertyOf(data, child.key);
    if (child.kind === 'object' && isData(given)) assignCopy(child, target[child.key] as Fields, given);
    else if (given !== undefined) target[child.key] = copyProperty(child, given, leaveDefault);
  }
}

function copyObject(field: ObjectField, data: Fields, fill: Filler): Fields {
  const copy = field.create();
  for (const child of field.children) copy[child.key] = copyProperty(child, propertyOf(data, child.key), fill);
  return copy;
}

function copyProperty(field: Field, given: unknown, fill: Filler): unknown {
  if (given === undefined && field.kind !== 'array')
    return field.kind === 'scalar' ? fill(field) : copyObject(field, {}, fill);
  return given === undefined || given === null ? blankValue(field) : copyFilled(field, given, fill);
}

/** Copies a value and fills its gaps. What has the wrong shape stays, so that validation can name it. */
function copyFilled(field: Field, value: unknown, fill: Filler): unknown {
  if (field.kind === 'scalar') return value ?? null;
  if (field.kind === 'array')
    return Array.isArray(value) ? value.map((item) => copyFilled(field.item, item, fill)) : value;
  return isData(value) ? copyObject(field, value, fill) : value;
}
