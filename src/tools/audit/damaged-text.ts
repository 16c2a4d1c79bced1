import { charsetOf } from '../../base/record/charset.js';
import type { MarkedItem } from './marked-item.js';

/**
 * What went wrong with the characters of a record on its way out of the database. `replacedMarks`: marks became U+FFFD.
 * `marksAsText`: marks were converted to UTF-8 as if they were letters. `marksInCells`: the record came as nested
 * arrays, but its cells still hold marks. `singleBytes`: UTF-8 was read as one character per byte.
 */
export type Damage = 'replacedMarks' | 'marksAsText' | 'marksInCells' | 'singleBytes';

// The replacement character U+FFFD, or its three UTF-8 bytes read as three characters.
const replacement = /\ufffd|\xef\xbf\xbd/;
// The UTF-8 bytes of a mark (ý, þ or U+F8FC to U+F8FE), read as one character each, or escaped as lone surrogates.
const markBytes = /\xc3[\xbd\xbe]|\xef\xa3[\xbc-\xbe]|\udcef\udca3[\udcbc-\udcbe]/;
// An ý or þ that is probably a mark: ordinary words don't have these letters beside a digit or before a capital.
const markLetter = /[ýþ][\dA-Zýþ]|\d[ýþ]/;
// UTF-8 read as single bytes, such as `Ã©` for `é`: the first byte of a common letter or punctuation mark, and then a
// continuation byte as Latin-1 or Windows-1252 shows it.
const utf8Start = /[\xc2-\xc5\xce-\xd1\xd7-\xd9\xe0-\xf0][\x80-\xbf\u0152-\u02dc\u2013-\u2122]/;

/** A quick first test, for each set of marks. A record with none of these characters can't match the patterns above. */
const mayBeDamaged = { latin1: /[\xc2-\xf0\ufffd]/, unicode: /[\xc2-\xfe\ufffd\udcef]/ };

/** Returns the kind of damage that a record's characters suggest, or `undefined` if they look sound. */
export function findDamage({ record, delimiters: { vm, svm }, wasNested }: MarkedItem): Damage | undefined {
  const hasUnicodeMarks = vm !== 'ý';
  if (!mayBeDamaged[hasUnicodeMarks ? 'unicode' : 'latin1'].test(record)) return undefined;
  // A bad conversion changes every value and subvalue mark, so a record that still has one was spared. Attribute marks
  // prove nothing: they may have been exported as line feeds, which survive.
  if (!record.includes(vm) && !record.includes(svm)) {
    if (replacement.test(record)) return 'replacedMarks';
    if (markBytes.test(record)) return 'marksAsText';
    if (hasUnicodeMarks && markLetter.test(record)) return wasNested ? 'marksInCells' : 'marksAsText';
  }
  return utf8Start.test(record) && isUtf8ReadAsSingleBytes(record) ? 'singleBytes' : undefined;
}

/** Whether all the text between the marks would be UTF-8 if each character were a byte. */
function isUtf8ReadAsSingleBytes(record: string): boolean {
  return record.split(/[\xfb-\xff\uf8fb-\uf8ff]/).every((text) => {
    const bytes = charsetOf('latin1').encode(text) ?? charsetOf('windows-1252').encode(text);
    return bytes !== undefined && charsetOf('utf-8').decode(bytes) !== undefined;
  });
}
