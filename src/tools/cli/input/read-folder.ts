import { isUtf8 } from 'node:buffer';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { MarkedItem } from '../../audit/marked-item.js';
import { unicodeMark } from '../../dictionary/items/items.js';
import { messageOf } from '../../../base/issues/describe-value.js';
import { fromFileContent } from '../../../files/directory-format.js';
import { fromFileName } from '../../../files/file-name.js';
import { joinPath } from '../../../files/name-rules.js';
import { isType1Subfolder, joinType1Pieces, type1Marker } from '../../../files/type1.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { latin1Delimiters, unicodeDelimiters } from '../../../base/record/delimiters.js';
import { maxRecordSize } from '../../../base/record/limits.js';
import { bytesToRecordText } from '../../../base/record/store-text.js';
import type { InputContext } from './input.js';
import { detectUtf16 } from './utf16.js';

const batchSize = { records: 500, bytes: 1_000_000 };

/** Reads the records of a directory file, a batch at a time, sorted by file name. Skips the file called `leftOut`. */
export function* readFolder(
  folder: string,
  { charset = charsetOf('utf-8'), reject }: InputContext,
  leftOut?: string,
): Generator<MarkedItem[]> {
  let batch: MarkedItem[] = [];
  let bytes = 0;
  const isType1 = existsSync(join(folder, type1Marker));
  const paths = [...listRecordPaths(folder, [], isType1)];
  // File names are normally unescaped by QM's rules. In a UniVerse type 1 file, if any name breaks those rules, no name
  // is unescaped. `directoryStore` does the same, so both give the same ids.
  const hasPlainNames = isType1 && paths.some((parts) => fromFileName(joinType1Pieces(parts)) === undefined);
  for (const parts of paths) {
    const stored = joinType1Pieces(parts);
    const name = charset.decode(stored) ?? stored;
    const path = joinPath(folder, parts);
    if (name === leftOut) continue;
    try {
      const info = statSync(path);
      if (!info.isFile()) throw new Error('it is not a file');
      if (info.size > maxRecordSize + 1) throw new Error('it is larger than the limit of 64 MiB');
      // Other databases escape names in other ways, so one that is not in QM's scheme is taken as it is.
      const _id = hasPlainNames ? name : (fromFileName(name) ?? name);
      batch.push({ _id, ...recordFromFileBytes(readFileSync(path), charset) });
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

/**
 * Yields the path of each record as a list of names, with one character for each byte. A path has several names only in
 * a type 1 file, which splits a long id into nested folders.
 */
function* listRecordPaths(folder: string, parents: readonly string[], isType1: boolean): Generator<string[]> {
  for (const name of readdirSync(joinPath(folder, parents), 'latin1').sort()) {
    // A hidden file at the top is not a record. In a subfolder, a name may start with a dot, as it continues an id.
    if (parents.length === 0 && name.startsWith('.')) continue;
    const parts = [...parents, name];
    const entry = { isDirectory: () => lstatSync(joinPath(folder, parts)).isDirectory() };
    if (isType1 && isType1Subfolder(name, entry)) yield* listRecordPaths(folder, parts, true);
    else yield parts;
  }
}

/**
 * Turns the bytes of a file into a record, undoing what an editor may have added: UTF-16, a byte-order mark and CRLF.
 * `directoryStore` is stricter, because it must be able to write the same bytes back.
 */
function recordFromFileBytes(content: Buffer, charset: Charset): Omit<MarkedItem, '_id'> {
  const utf16 = content.includes(0) ? detectUtf16(content) : undefined;
  if (utf16 !== undefined) {
    const text = withLineFeeds(new TextDecoder(utf16, { fatal: true }).decode(content));
    const delimiters = unicodeMark.test(text) ? unicodeDelimiters : latin1Delimiters;
    return { record: fromFileContent(text, delimiters.am), delimiters };
  }
  let stored = content.toString('latin1');
  const hasByteOrderMark = stored.startsWith('\xef\xbb\xbf');
  // T24 writes its packages in UTF-8, with U+F8FC to U+F8FE for marks. Turn those into the bytes 252 to 254.
  if ((hasByteOrderMark || charset.hasSystemBytes) && isUtf8(content))
    stored = stored.replace(/\xef\xa3([\xbc-\xbe])/g, (_, last: string) =>
      String.fromCharCode(last.charCodeAt(0) + 0x40),
    );
  if (hasByteOrderMark || stored.length < content.length) charset = charsetOf('utf-8');
  const record = fromFileContent(withLineFeeds(hasByteOrderMark ? stored.slice(3) : stored));
  return { record: bytesToRecordText(record, charset), delimiters: unicodeDelimiters };
}

/** Turns CRLF or CR line ends into LF, but only if every line ends that way. Otherwise a carriage return is data. */
function withLineFeeds(text: string): string {
  if (text.endsWith('\r') && !text.includes('\n')) return text.replaceAll('\r', '\n');
  return /(?<!\r)\n/.test(text) ? text : text.replaceAll('\r\n', '\n');
}
