import { findDamage } from '../audit/damaged-text.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { charsetOf } from '../../base/record/charset.js';
import type { InputContext } from './input/input.js';

// The control characters U+0081 to U+009F. U+0080 is left out, since it is the SQL null.
const control = /[\x81-\x9f]/;
// The same range, without the bytes to which Windows-1252 assigns no character (81, 8D, 8F, 90 and 9D).
const windows1252Letter = /[\x82-\x8c\x8e\x91-\x9c\x9e\x9f]/;

/**
 * Yields the records unchanged, and warns of the first whose control characters suggest the wrong encoding. For
 * example, the Windows-1252 quotation mark `’` becomes the control character U+0092 when it is read as Latin-1.
 */
export async function* warnOfControlCharacters(
  source: AsyncIterable<MarkedItem[]> | Iterable<MarkedItem[]>,
  name: string,
  { charset, store, terminal }: InputContext,
): AsyncGenerator<MarkedItem[]> {
  const isLatin1 = charset === undefined || charset === charsetOf('latin1');
  // A store may be set to Windows-1252 already, and would still give the five unassigned bytes as control characters.
  // So in a store's record those five count only if the text looks like UTF-8 that was read a byte at a time.
  const isMisread = (item: MarkedItem): boolean =>
    windows1252Letter.test(item.record) ||
    (isLatin1 && control.test(item.record) && (!store || findDamage(item) === 'singleBytes'));

  function remedyFor(encoding: string): string {
    if (store) return `Give the store the encoding ${encoding}.`;
    if (isLatin1) return `Try --encoding ${encoding}.`;
    return 'The --encoding that was given does not mend them, so check it, or export again.';
  }

  let hasWarned = false;
  for await (const batch of source) {
    const found = hasWarned ? undefined : batch.find(isMisread);
    if (found !== undefined) {
      hasWarned = true;
      const encoding = findDamage(found) === 'singleBytes' ? 'utf-8' : 'windows-1252';
      terminal.warn(
        `note: ${name} has control characters (U+0081 to U+009F), first in the record ${describeValue(found._id)}, as when ${encoding} text is read as Latin-1. ${remedyFor(encoding)}`,
      );
    }
    yield batch;
  }
}
