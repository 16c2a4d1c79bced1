import type { MarkedItem } from '../../audit/marked-item.js';
import { isDataObject } from '../../../base/values/data.js';
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';
import { unicodeMark, type DictionaryItem } from '../../dictionary/items/items.js';
import type { Charset } from '../../../base/record/charset.js';
import { bytesToRecordText } from '../../../base/record/store-text.js';
import { latin1Delimiters, unicodeDelimiters } from '../../../base/record/delimiters.js';
import type { InputContext } from './input.js';
import { itemFromNested, itemFromXml, isXmlRow } from './nested-records.js';
import { FormError, namedJsonAdvice } from './other-forms.js';
import { notTextCause, type Line } from './read-lines.js';

/** How much of the input is searched for a mark, to learn which marks it uses, before the first record is yielded. */
const lookAheadLimit = { lines: 1000, characters: 1_000_000 };

/**
 * Parses lines of JSON into records, a batch at a time. Each is `{ "_id", "record" }` or T24's `{ "RECID", "XMLRECORD"
 * }`. A line that can't be read is passed to `context.reject`.
 */
export async function* readJsonLines(
  batches: AsyncIterable<Line[]>,
  name: string,
  context: InputContext,
): AsyncGenerator<MarkedItem[]> {
  const { charset, reject } = context;
  let isUnicodeFile = false;

  /** Works out whether a record has Latin-1 or Unicode marks. Returns the item, or a string that says why it can't. */
  function withDelimiters({ _id, record }: DictionaryItem): MarkedItem | string {
    let { delimiters } = context;
    if (delimiters === undefined) {
      const isUnicode = unicodeMark.test(record);
      if (!isUnicode && isUnicodeFile && record.includes(latin1Delimiters.am)) {
        return 'other records have U+F8FE for a mark, so þ here may be a mark or a letter; say which with --delimiters';
      }
      isUnicodeFile ||= isUnicode;
      delimiters = isUnicodeFile ? unicodeDelimiters : latin1Delimiters;
      if (!isUnicodeFile && /y\u0301|u\u0308/.test(record)) {
        return 'it has ý or ü as a letter and an accent, which Unicode normalisation may have made of a mark; if it is text, say so with --delimiters latin1';
      }
    }
    // With --encoding, each character of a record stands for one stored byte, and must be decoded. A record with
    // Unicode marks or with any character above U+00FF is text already.
    if (charset === undefined || delimiters !== latin1Delimiters || /[^\0-\xff]/.test(record))
      return { _id, record, delimiters };
    return {
      _id: charset.decode(_id) ?? _id,
      record: bytesToRecordText(record, charset),
      delimiters: unicodeDelimiters,
    };
  }

  function read(lines: readonly Line[]): MarkedItem[] {
    const items: MarkedItem[] = [];
    for (const line of lines) {
      const parsed = parseRecordLine(line, charset);
      const item = typeof parsed === 'string' || 'delimiters' in parsed ? parsed : withDelimiters(parsed);
      if (typeof item === 'string') reject(`${name}:${line.number}`, item);
      else items.push(item);
    }
    return items;
  }

  // The first lines are held back until one shows which marks the file uses. The record `Müller` alone does not: its ü
  // is a subvalue mark if the marks are Latin-1, and a letter if they are Unicode.
  let held: Line[] | undefined = [];
  let heldSize = 0;
  for await (const lines of batches) {
    if (held === undefined) {
      yield read(lines);
      continue;
    }
    const records = lines
      .map((line) => parseRecordLine(line, charset))
      .flatMap((item) => (typeof item === 'string' || 'delimiters' in item ? [] : item.record));
    isUnicodeFile = records.some((record) => unicodeMark.test(record));
    held = held.concat(lines);
    heldSize += lines.reduce((sum, { text }) => sum + text.length, 0);
    if (
      isUnicodeFile ||
      held.length >= lookAheadLimit.lines ||
      heldSize >= lookAheadLimit.characters ||
      records.some((record) => record.includes(latin1Delimiters.am))
    ) {
      // One or two lines without an id are too few to refuse the whole input, since more lines may follow.
      if (held.length >= 3) refuseIfNoLineHasId(held, name);
      yield read(held);
      held = undefined;
    }
  }
  refuseIfNoLineHasId(held ?? [], name);
  yield read(held ?? []);
}

/** Returns a sentence that tells the user how to mend an object that has no `_id`. */
function adviceForMissingId(value: Readonly<Record<string, unknown>>): string {
  if (value.record === undefined) return namedJsonAdvice;
  const key = Object.keys(value).find((name) => /^[@_]*((item|record)[._]?)?(id|key)$/i.test(name));
  return key === undefined
    ? 'Add the id of each record, as in { "_id": "1", "record": … }.'
    : `Rename "${key}" to "_id".`;
}

/** Throws if every line is an object with no id, so that the user gets one message instead of one for each line. */
function refuseIfNoLineHasId(lines: readonly Line[], name: string): void {
  if (lines.length === 0) return;
  let advice: string | undefined;
  for (const { text } of lines) {
    const value = tryOrUndefined((): unknown => JSON.parse(text));
    if (!isDataObject(value) || (value._id ?? value.RECID ?? value.recid) !== undefined) return;
    // A row of T24 XML has its id inside it.
    const record = value.record ?? value.XMLRECORD ?? value.xmlrecord;
    if (typeof record === 'string' && (record !== value.record || isXmlRow(record))) return;
    advice ??= adviceForMissingId(value);
  }
  throw new FormError(name, `JSON with no "_id". ${advice ?? ''}`);
}

/**
 * Parses one line, and returns one of three things:
 * - a `DictionaryItem`, which is just `{ _id, record }`, for a record given as a string, whose marks are not yet known;
 * - a `MarkedItem`, for a record given as nested arrays or XML;
 * - a string that says why the line can't be read.
 */
function parseRecordLine(
  { text, problem, isBytes }: Line,
  charset: Charset | undefined,
): DictionaryItem | MarkedItem | string {
  if (problem !== undefined) return problem;
  if (isBytes && charset === undefined) return notTextCause;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return text.includes('\0')
      ? 'it holds NUL bytes, so it is binary or UTF-32; save it as UTF-8'
      : 'it is not JSON; each must be one { "_id": …, "record": … }';
  }
  if (!isDataObject(value)) return 'it is not an object; each must be one { "_id": …, "record": … }';
  const { _id = value.RECID ?? value.recid, record = value.XMLRECORD ?? value.xmlrecord } = value;
  if (record === undefined && _id !== value._id) return '"XMLRECORD" is missing or null, as for a deleted record';
  const id = typeof _id === 'string' || Number.isSafeInteger(_id) ? String(_id) : undefined;
  if (
    typeof record === 'string' &&
    (record !== value.record || isXmlRow(record)) &&
    (id !== undefined || _id === undefined)
  )
    return itemFromXml(record, id, charset);
  if (_id === undefined) return `"_id" is missing. ${adviceForMissingId(value).replace(/\.$/, '')}`;
  if (id === undefined) return '"_id" is not a string';
  if (typeof record === 'string') return { _id: id, record };
  return Array.isArray(record)
    ? itemFromNested(id, record, charset)
    : '"record" is missing, or is neither a string nor an array';
}
