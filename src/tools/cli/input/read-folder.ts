import { isUtf8 } from 'node:buffer';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { MarkedItem } from '../../audit/marked-item.js';
import { unicodeMark } from '../../dictionary/items/items.js';
import { messageOf } from '../../../base/issues/describe-value.js';
import { fromFileContent } from '../../../files/directory-format.js';
import { fromFileName } from '../../../files/file-name.js';
import { pathOf } from '../../../files/name-rules.js';
import { isType1Piece, joinType1Pieces, type1Marker } from '../../../files/type1.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { latin1Delimiters, unicodeDelimiters } from '../../../base/record/delimiters.js';
import { maxRecordSize } from '../../../base/record/limits.js';
import { toText } from '../../../base/record/store-text.js';
import type { InputContext } from './input.js';
import { detectUtf16 } from './utf16.js';

const batchSize = { records: 500, bytes: 1_000_000 };

/** Reads a directory file, a batch at a time, in the order of its names. `leftOut` is a name that is no record. */
export function* readFolder(
  folder: string,
  { charset = charsetOf('utf-8'), reject }: InputContext,
  leftOut?: string,
): Generator<MarkedItem[]> {
  let batch: MarkedItem[] = [];
  let bytes = 0;
  const isType1 = existsSync(join(folder, type1Marker));
  const paths = [...pathsIn(folder, [], isType1)];
  // The ids of a type 1 file are those that directoryStore gives: one name outside QM's scheme makes all of them plain.
  const hasPlainNames = isType1 && paths.some((parts) => fromFileName(joinType1Pieces(parts)) === undefined);
  for (const parts of paths) {
    const stored = joinType1Pieces(parts);
    const name = charset.decode(stored) ?? stored;
    const path = pathOf(folder, parts);
    if (name === leftOut) continue;
    try {
      const info = statSync(path);
      if (!info.isFile()) throw new Error('it is not a file');
      if (info.size > maxRecordSize + 1) throw new Error('it is larger than the limit of 64 MiB');
      // Other databases escape names in other ways, so one that is not in QM's scheme is taken as it is.
      const _id = hasPlainNames ? name : (fromFileName(name) ?? name);
      batch.push({ _id, ...readContent(readFileSync(path), charset) });
      bytes += info.size;
    } catch (error) {
      reject(join(folder, ...parts.map((part) => charset.decode(part) ?? part)), messageOf(error));
    }
    if (batch.length >= batchSize.records || bytes >= batchSize.bytes) {
      yield batch;
      batch = [];
      bytes = 0;
    }
  }
  yield batch;
}

/** The parts of each record's path, one character for each byte. */
function* pathsIn(folder: string, parents: readonly string[], isType1: boolean): Generator<string[]> {
  for (const name of readdirSync(pathOf(folder, parents), 'latin1').sort()) {
    // No id starts with a dot, though a later piece of one may.
    if (parents.length === 0 && name.startsWith('.')) continue;
    const parts = [...parents, name];
    const entry = { isDirectory: () => lstatSync(pathOf(folder, parts)).isDirectory() };
    if (isType1 && isType1Piece(name, entry)) yield* pathsIn(folder, parts, true);
    else yield parts;
  }
}

/** Unlike the store, which must write bytes back, this undoes what an editor does on saving. */
function readContent(content: Buffer, charset: Charset): Omit<MarkedItem, '_id'> {
  const utf16 = content.includes(0) ? detectUtf16(content) : undefined;
  if (utf16 !== undefined) {
    const text = withLineFeeds(new TextDecoder(utf16, { fatal: true }).decode(content));
    const delimiters = unicodeMark.test(text) ? unicodeDelimiters : latin1Delimiters;
    return { record: fromFileContent(text, delimiters.am), delimiters };
  }
  let stored = content.toString('latin1');
  const hasMark = stored.startsWith('\xef\xbb\xbf');
  // T24 writes its packages as UTF-8 throughout, with U+F8FC to U+F8FE for marks.
  if ((hasMark || charset.hasSystemBytes) && isUtf8(content))
    stored = stored.replace(/\xef\xa3([\xbc-\xbe])/g, (_, last: string) =>
      String.fromCharCode(last.charCodeAt(0) + 0x40),
    );
  if (hasMark || stored.length < content.length) charset = charsetOf('utf-8');
  const record = fromFileContent(withLineFeeds(hasMark ? stored.slice(3) : stored));
  return { record: toText(record, charset), delimiters: unicodeDelimiters };
}

/** A carriage return is data unless every line ends with one. */
function withLineFeeds(text: string): string {
  if (text.endsWith('\r') && !text.includes('\n')) return text.replaceAll('\r', '\n');
  return /(?<!\r)\n/.test(text) ? text : text.replaceAll('\r\n', '\n');
}
