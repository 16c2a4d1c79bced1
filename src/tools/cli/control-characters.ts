import { findDamage } from '../audit/damaged-text.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { charsetOf } from '../../base/record/charset.js';
import type { InputContext } from './input/input.js';

// U+0080 is left out, since it is the SQL null.
const control = /[\x81-\x9f]/;
// Without the five bytes that Windows-1252 has no letter for.
const windowsLetter = /[\x82-\x8c\x8e\x91-\x9c\x9e\x9f]/;

/** Passes records on, and says once if one has control characters where another encoding has letters. */
export async function* noteControls(
  source: AsyncIterable<MarkedItem[]> | Iterable<MarkedItem[]>,
  name: string,
  { charset, store, terminal }: InputContext,
): AsyncGenerator<MarkedItem[]> {
  const isLatin1 = charset === undefined || charset === charsetOf('latin1');
  // A store may have Windows-1252 already, so the advice must be one that would change something.
  const isMisread = (item: MarkedItem): boolean =>
    windowsLetter.test(item.record) ||
    (isLatin1 && control.test(item.record) && (!store || findDamage(item) === 'singleBytes'));
  let found: MarkedItem | undefined;
  for await (const batch of source) {
    if (found === undefined && (found = batch.find(isMisread)) !== undefined) {
      const encoding = findDamage(found) === 'singleBytes' ? 'utf-8' : 'windows-1252';
      const remedy = store
        ? `Give the store the encoding ${encoding}.`
        : isLatin1
          ? `Try --encoding ${encoding}.`
          : 'The --encoding that was given does not mend them, so check it, or export again.';
      terminal.warn(
        `note: ${name} has control characters (U+0081 to U+009F), first in the record ${describeValue(found._id)}, as when ${encoding} text is read as Latin-1. ${remedy}`,
      );
    }
    yield batch;
  }
}
