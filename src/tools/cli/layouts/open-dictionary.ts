import { isUtf8 } from 'node:buffer';
import { InvalidParameterError } from '../../../base/issues/errors.js';
import { charsetOf } from '../../../base/record/charset.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { isListing, readListing, type Listing } from '../../dictionary/listing/read-listing.js';
import { listingLimits } from '../../dictionary/listing/row.js';
import { displayName, isFolder, openFile, type InputContext, type OpenFile } from '../input/input.js';
import { signedForm } from '../input/other-forms.js';
import { contentOf, isLayout, openInput, type ItemSource, type OtherText } from '../input/sources.js';
import { CommandError } from '../terminal.js';

/** Opens an input that is given as a dictionary, and so may be a listing. */
export async function openDictionary(path: string, context: InputContext): Promise<ItemSource | OtherText> {
  if (context.store || (await isFolder(path))) return openInput(path, context);
  return dictionaryIn(await openFile(path, context), displayName(path), context);
}

/** The same for a file that is open. */
export function dictionaryIn(file: OpenFile, name: string, context: InputContext): ItemSource | OtherText {
  const { start, head } = file;
  // An include may quote a listing in its comments, and so may a record in JSON or XML.
  const isOtherForm = signedForm(start) !== undefined || /^\s*(\[\s*)?[{<]/.test(head) || isLayout(head);
  return !isOtherForm && isListing(head) ? listedItems(file, name, context) : contentOf(file, name, context);
}

async function* listedItems(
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
