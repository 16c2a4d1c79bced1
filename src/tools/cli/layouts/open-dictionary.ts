import { isUtf8 } from 'node:buffer';
import { InvalidParameterError } from '../../../base/issues/errors.js';
import { charsetOf } from '../../../base/record/charset.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { isListing, readListing, type Listing } from '../../dictionary/listing/read-listing.js';
import { listingLimits } from '../../dictionary/listing/row.js';
import { displayName, isFolder, openInputFile, type InputContext, type OpenFile } from '../input/input.js';
import { describeIfKnownBinary } from '../input/other-forms.js';
import { readByFormat, isLayoutSource, openInput, type ItemSource, type OtherText } from '../input/sources.js';
import { CommandError } from '../terminal.js';

/**
 * Opens an input that was given as a dictionary. Unlike `openInput`, this also reads a listing: a captured LIST DICT,
 * or CSV or TSV with the same headings.
 */
export async function openDictionary(path: string, context: InputContext): Promise<ItemSource | OtherText> {
  if (context.store || (await isFolder(path))) return openInput(path, context);
  return readDictionaryFile(await openInputFile(path, context), displayName(path), context);
}

/** Reads an open file as a listing if it is one, and otherwise like any other input. */
export function readDictionaryFile(file: OpenFile, name: string, context: InputContext): ItemSource | OtherText {
  const { start, head } = file;
  // The other formats are ruled out first, since an include's comments or a JSON or XML record may quote a listing.
  const isOtherForm =
    describeIfKnownBinary(start) !== undefined || /^\s*(\[\s*)?[{<]/.test(head) || isLayoutSource(head);
  return !isOtherForm && isListing(head) ? readListedItems(file, name, context) : readByFormat(file, name, context);
}

async function* readListedItems(
  { chunks, close }: OpenFile,
  name: string,
  { charset = charsetOf('utf-8'), terminal }: InputContext,
): AsyncGenerator<MarkedItem[]> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size > listingLimits.characters) break;
  }
  close();
  const bytes = Buffer.concat(parts);
  const isText = size <= listingLimits.characters && isUtf8(bytes);
  let listing: Listing;
  try {
    listing = isText
      ? readListing(bytes.toString())
      : readListing(bytes.toString('latin1').replace(/^\xef\xbb\xbf/, ''), charset.decode);
  } catch (error) {
    throw error instanceof InvalidParameterError ? new CommandError(`${name}: ${error.message}`) : error;
  }
  for (const note of listing.notes) terminal.warn(`note: ${name}: ${note}`);
  yield listing.items;
}
