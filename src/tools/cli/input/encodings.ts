import { InvalidParameterError } from '../../../base/issues/errors.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { unlessThrown } from '../../../base/values/unless-thrown.js';

// `TextDecoder` does not know the first, and takes the second for Windows-1252.
const latin1Names = ['latin-1', 'iso-8859-1'];

/** The encoding of that name, in any case, if records can be stored in it. */
export function encodingNamed(given = ''): Charset | undefined {
  const name = given.toLowerCase();
  try {
    return charsetOf(latin1Names.includes(name) ? 'latin1' : name);
  } catch (error) {
    if (error instanceof InvalidParameterError) return undefined;
    throw error;
  }
}

/** Gives `undefined` for bytes that are not text. */
export type Decode = (bytes: Uint8Array) => string | undefined;

/** GBK, Big5 and the like. XML may be in these, but a record with marks may not, since their letters have the marks' bytes. */
export function multibyteNamed(name: string): Decode | undefined {
  const decoder = unlessThrown(() => new TextDecoder(name, { fatal: true }));
  if (decoder === undefined || !/^(gb|big5|shift_jis|euc-)/.test(decoder.encoding)) return undefined;
  return (bytes) => unlessThrown(() => decoder.decode(bytes));
}
