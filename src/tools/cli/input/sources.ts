// Opens an input of any kind, detects its format, and hands it to the reader for that format.

import type { MarkedItem } from '../../audit/marked-item.js';
import { linesOf } from '../../dictionary/basic/code-lines.js';
import { startsEquate } from '../../dictionary/basic/parse-include.js';
import { isFieldsRoutine } from '../../dictionary/t24/parse-t24-fields.js';
import { startsTable } from '../../dictionary/basic/parse-table.js';
import { warnOfControlCharacters } from '../control-characters.js';
import { displayName, isFolder, openInputFile, type InputContext, type OpenFile } from './input.js';
import { splitJsonIntoItems } from './json-array.js';
import { readJsonLines } from './json-lines.js';
import {
  FormError,
  namedJsonAdvice,
  describeIfDynamicFile,
  describeUnsupportedText,
  describeIfKnownBinary,
} from './other-forms.js';
import { readFolder } from './read-folder.js';
import { readLines, type Line } from './read-lines.js';
import { readStoreFile } from './read-store.js';
import {
  describeIfMixedPackage,
  readT24PackageIndex,
  describeIfT24JsonFolder,
  describeIfT24Json,
} from './t24-forms.js';
import type { Terminal } from '../terminal.js';
import { readXmlRows } from './xml-rows.js';

/** Records or dictionary items from anywhere, a batch at a time. */
export type ItemSource = AsyncIterable<MarkedItem[]> | Iterable<MarkedItem[]>;

/**
 * A text file that holds no records or dictionary items. It may still describe a file, as a BASIC include does. A
 * caller that can't use the text reports `form`, which says what the text seems to be and what to do instead.
 */
export interface OtherText {
  readonly lines: AsyncIterable<Line[]>;
  readonly form: string;
  readonly close: () => void;
}

/** Whether some text is an include, a T24 table or a .FIELDS routine. */
export const isLayoutSource = (text: string): boolean =>
  linesOf(text).some((line) => startsEquate(line.trim()) || startsTable(line.trim())) || isFieldsRoutine(text);

/** Opens a folder, a file, standard input or a file of the store. The format is detected from the content. */
export async function openInput(path: string, context: InputContext): Promise<ItemSource | OtherText> {
  if (context.store) return readStoreFile(context.store, path, context.terminal);
  const name = displayName(path);
  if (await isFolder(path)) {
    const form = describeIfDynamicFile(path) ?? describeIfT24JsonFolder(path);
    if (form !== undefined) throw new FormError(name, form);
    return readFolder(path, context);
  }
  return readByFormat(await openInputFile(path, context), name, context);
}

/**
 * Returns the items of an open file, or its lines if it is other text. Throws for a format that is known to be
 * unreadable.
 */
export function readByFormat(file: OpenFile, name: string, context: InputContext): ItemSource | OtherText {
  const form = describeIfKnownBinary(file.start) ?? describeIfT24Json(file.head);
  if (form === undefined) {
    const { start, head, chunks, close } = file;
    return (
      readItemsIfJsonOrXml(file, name, context) ?? {
        lines: readLines(chunks),
        form: isLayoutSource(head)
          ? 'a layout, not records. Give it as the dictionary.'
          : describeUnsupportedText(start, head),
        close,
      }
    );
  }
  file.close();
  throw new FormError(name, form);
}

/** Returns the items of a file that starts like a JSON array, JSON Lines or T24 XML, or else `undefined`. */
function readItemsIfJsonOrXml(
  { start, head, chunks, close }: OpenFile,
  name: string,
  context: InputContext,
): ItemSource | undefined {
  const lines = head.split(/[\r\n]+/).map((line) => line.trim());
  const [first = '{}', ...others] = lines.filter((line) => line !== '');
  const objects = [first, ...others].filter((line) => /^\{\s*["}]/.test(line));
  if (/^\[\s*[{\]]/.test(head.trimStart()) || first === '{')
    return readJsonLines(splitJsonIntoItems(chunks), name, context);
  if (
    objects.length > 2 &&
    !/"(record|XMLRECORD|xmlrecord)"/.test(head) &&
    objects.slice(0, -1).every((line) => line.endsWith('}'))
  ) {
    close();
    throw new FormError(
      name,
      `JSON Lines with no "record". Each line must be { "_id": …, "record": … }. ${namedJsonAdvice}`,
    );
  }
  // One line that starts an object is enough for JSON Lines, since a title or a broken line may come first.
  if (objects.length > 0) return readJsonLines(readLines(chunks), name, context);
  const hasRows = first.startsWith('<')
    ? /<row[\s/>]|<!DOCTYPE/i.test(head)
    : lines.some((line) => /^<row\s/.test(line));
  // A byte-order mark or the zero byte of UTF-16 shows the encoding, whatever the XML declaration says.
  const isUnicode = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[^]?\0)/.test(start);
  return hasRows ? readXmlRows(chunks, name, context, isUnicode) : undefined;
}

/** Returns `false` for a hashed file, any other binary file, and a folder of T24's JSON files. */
export async function mayBeSupportedFormat(path: string, context: InputContext): Promise<boolean> {
  if (await isFolder(path)) return (describeIfDynamicFile(path) ?? describeIfT24JsonFolder(path)) === undefined;
  const { start, head, close } = await openInputFile(path, context);
  close();
  return describeIfKnownBinary(start) === undefined && !head.includes('\0');
}

/** Opens an input that must hold records, and throws a `FormError` if it holds anything else. */
export async function openRecords(path: string, context: InputContext): Promise<ItemSource> {
  const input = (await openT24Package(path, context)) ?? (await openInput(path, context));
  if (!('form' in input)) return warnOfControlCharacters(input, displayName(path), context);
  input.close();
  throw new FormError(displayName(path), input.form);
}

/**
 * Returns the records of a T24 package, without its index record, or `undefined` if `path` is not a package. Throws if
 * the records belong to more than one application.
 */
async function openT24Package(path: string, context: InputContext): Promise<ItemSource | undefined> {
  const found = !context.store && (await isFolder(path)) ? readT24PackageIndex(path) : undefined;
  if (found === undefined) return undefined;
  const form = describeIfMixedPackage(found);
  if (form !== undefined) throw new FormError(path, form);
  context.terminal.warn(`note: Passed over ${found.index}, which lists the records of the T24 package ${path}.`);
  return readFolder(path, context, found.index);
}

export async function readAllItems(source: ItemSource): Promise<MarkedItem[]> {
  const batches: MarkedItem[][] = [];
  for await (const batch of source) batches.push(batch);
  return batches.flat();
}

/** Yields the batches that are not empty, and shows the count of records on the progress line. */
export async function* withProgress(source: ItemSource, terminal: Terminal): AsyncGenerator<MarkedItem[]> {
  let count = 0;
  for await (const batch of source) {
    if (batch.length === 0) continue;
    yield batch;
    count += batch.length;
    terminal.progress(count);
  }
  terminal.clearProgress();
}
