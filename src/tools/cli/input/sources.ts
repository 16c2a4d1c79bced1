import type { MarkedItem } from '../../audit/marked-item.js';
import { linesOf } from '../../dictionary/basic/code-lines.js';
import { startsEquate } from '../../dictionary/basic/parse-include.js';
import { isFieldsRoutine } from '../../dictionary/t24/parse-t24-fields.js';
import { startsTable } from '../../dictionary/basic/parse-table.js';
import { noteControls } from '../control-characters.js';
import { displayName, isFolder, openFile, type InputContext, type OpenFile } from './input.js';
import { readJsonItems } from './json-array.js';
import { readJsonLines } from './json-lines.js';
import { FormError, namedJson, otherFolderForm, otherTextForm, signedForm } from './other-forms.js';
import { readFolder } from './read-folder.js';
import { readLines, type Line } from './read-lines.js';
import { readStore } from './read-store.js';
import { mixedPackageForm, readT24Package, t24JsonFolderForm, t24JsonForm } from './t24-forms.js';
import type { Terminal } from '../terminal.js';
import { readXmlRows } from './xml-rows.js';

/** Records or dictionary items from anywhere, a batch at a time. */
export type ItemSource = AsyncIterable<MarkedItem[]> | Iterable<MarkedItem[]>;

/** Text that is not items. It may be a layout, and is otherwise what `form` says. */
export interface OtherText {
  readonly lines: AsyncIterable<Line[]>;
  readonly form: string;
  readonly close: () => void;
}

/** Whether some text is an include, a T24 table or a .FIELDS routine. */
export const isLayout = (text: string): boolean =>
  linesOf(text).some((line) => startsEquate(line.trim()) || startsTable(line.trim())) || isFieldsRoutine(text);

/** Opens a folder, a file, standard input or a file of the store, and tells its form by what it holds. */
export async function openInput(path: string, context: InputContext): Promise<ItemSource | OtherText> {
  if (context.store) return readStore(context.store, path, context.terminal);
  const name = displayName(path);
  if (await isFolder(path)) {
    const form = otherFolderForm(path) ?? t24JsonFolderForm(path);
    if (form !== undefined) throw new FormError(name, form);
    return readFolder(path, context);
  }
  return contentOf(await openFile(path, context), name, context);
}

export function contentOf(file: OpenFile, name: string, context: InputContext): ItemSource | OtherText {
  const form = signedForm(file.start) ?? t24JsonForm(file.head);
  if (form === undefined) {
    const { start, head, chunks, close } = file;
    return (
      itemsOf(file, name, context) ?? {
        lines: readLines(chunks),
        form: isLayout(head) ? 'a layout, not records. Give it as the dictionary.' : otherTextForm(start, head),
        close,
      }
    );
  }
  file.close();
  throw new FormError(name, form);
}

function itemsOf(
  { start, head, chunks, close }: OpenFile,
  name: string,
  context: InputContext,
): ItemSource | undefined {
  const lines = head.split(/[\r\n]+/).map((line) => line.trim());
  const [first = '{}', ...others] = lines.filter((line) => line !== '');
  const objects = [first, ...others].filter((line) => /^\{\s*["}]/.test(line));
  if (/^\[\s*[{\]]/.test(head.trimStart()) || first === '{') return readJsonLines(readJsonItems(chunks), name, context);
  if (
    objects.length > 2 &&
    !/"(record|XMLRECORD|xmlrecord)"/.test(head) &&
    objects.slice(0, -1).every((line) => line.endsWith('}'))
  ) {
    close();
    throw new FormError(name, `JSON Lines with no "record". Each line must be { "_id": …, "record": … }. ${namedJson}`);
  }
  // A title or a broken line may come first.
  if (objects.length > 0) return readJsonLines(readLines(chunks), name, context);
  const hasRows = first.startsWith('<')
    ? /<row[\s/>]|<!DOCTYPE/i.test(head)
    : lines.some((line) => /^<row\s/.test(line));
  const isUnicode = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[^]?\0)/.test(start);
  return hasRows ? readXmlRows(chunks, name, context, isUnicode) : undefined;
}

/** Whether a path is neither a hashed file, nor any other binary one, nor a folder of T24's JSON files. */
export async function isReadable(path: string, context: InputContext): Promise<boolean> {
  if (await isFolder(path)) return (otherFolderForm(path) ?? t24JsonFolderForm(path)) === undefined;
  const { start, head, close } = await openFile(path, context);
  close();
  return signedForm(start) === undefined && !head.includes('\0');
}

export async function openRecords(path: string, context: InputContext): Promise<ItemSource> {
  const input = (await openT24Package(path, context)) ?? (await openInput(path, context));
  if (!('form' in input)) return noteControls(input, displayName(path), context);
  input.close();
  throw new FormError(displayName(path), input.form);
}

/** The records of a folder that is a T24 package, without the record that lists them. Refuses a mix of applications. */
async function openT24Package(path: string, context: InputContext): Promise<ItemSource | undefined> {
  const found = !context.store && (await isFolder(path)) ? readT24Package(path) : undefined;
  if (found === undefined) return undefined;
  const form = mixedPackageForm(found);
  if (form !== undefined) throw new FormError(path, form);
  context.terminal.warn(`note: Passed over ${found.index}, which lists the records of the T24 package ${path}.`);
  return readFolder(path, context, found.index);
}

export async function allItems(source: ItemSource): Promise<MarkedItem[]> {
  const batches: MarkedItem[][] = [];
  for await (const batch of source) batches.push(batch);
  return batches.flat();
}

export async function* withProgress(source: ItemSource, terminal: Terminal): AsyncGenerator<MarkedItem[]> {
  let count = 0;
  for await (const batch of source) {
    if (batch.length === 0) continue;
    yield batch;
    terminal.progress((count += batch.length));
  }
  terminal.clearProgress();
}
