import { charsetOf } from '../../base/record/charset.js';
import type { MarkedItem } from './marked-item.js';

/** What went wrong with the characters of a record on its way out of the database. */
export type Damage = 'replacedMarks' | 'marksAsText' | 'marksInCells' | 'singleBytes';

// U+FFFD, as itself and as its UTF-8 read byte by byte.
const replacement = /\ufffd|\xef\xbf\xbd/;
// The UTF-8 of ý and þ, or of the Unicode marks, read byte by byte or kept as bytes that are not text.
const markBytes = /\xc3[\xbd\xbe]|\xef\xa3[\xbc-\xbe]|\udcef\udca3[\udcbc-\udcbe]/;
// No language puts these letters beside a digit or before a capital.
const markLetter = /[ýþ][\dA-Zýþ]|\d[ýþ]/;
// The first bytes of UTF-8 for common letters and punctuation, and then a byte that continues one, perhaps as Windows shows it.
const utf8Start = /[\xc2-\xc5\xce-\xd1\xd7-\xd9\xe0-\xf0][\x80-\xbf\u0152-\u02dc\u2013-\u2122]/;

/** Finds every character that the patterns above start with or need, so that most records take one test. */
const worthALook = { latin1: /[\xc2-\xf0\ufffd]/, unicode: /[\xc2-\xfe\ufffd\udcef]/ };

export function findDamage({ record, delimiters: { vm, svm }, wasNested }: MarkedItem): Damage | undefined {
  const areLetters = vm !== 'ý';
  if (!worthALook[areLetters ? 'unicode' : 'latin1'].test(record)) return undefined;
  // What replaces one value mark replaces them all. Attribute marks may outlive it, as the lines of a file.
  if (!record.includes(vm) && !record.includes(svm)) {
    if (replacement.test(record)) return 'replacedMarks';
    if (markBytes.test(record)) return 'marksAsText';
    if (areLetters && markLetter.test(record)) return wasNested ? 'marksInCells' : 'marksAsText';
  }
  return utf8Start.test(record) && isUtf8(record) ? 'singleBytes' : undefined;
}

/** Whether all the text between the marks would be UTF-8 if each character were a byte. */
function isUtf8(record: string): boolean {
  return record.split(/[\xfb-\xff\uf8fb-\uf8ff]/).every((text) => {
    const bytes = charsetOf('latin1').encode(text) ?? charsetOf('windows-1252').encode(text);
    return bytes !== undefined && charsetOf('utf-8').decode(bytes) !== undefined;
  });
}
