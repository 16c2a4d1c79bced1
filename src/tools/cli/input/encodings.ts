import { InvalidParameterError } from '../../../base/issues/errors.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';

// These names are mapped by hand: `TextDecoder` does not know `latin-1`, and takes `iso-8859-1` for Windows-1252.
const latin1Names = ['latin-1', 'iso-8859-1'];

/** Returns the encoding with that name, in any letter case, or `undefined` if records can't be stored in it. */
export function encodingNamed(given = ''): Charset | undefined {
  const name = given.toLowerCase();
  try {
    return charsetOf(latin1Names.includes(name) ? 'latin1' : name);
  } catch (error) {
    if (error instanceof InvalidParameterError) return undefined;
    throw error;
  }
}

/** Turns bytes into text, or returns `undefined` if they are not valid in the encoding. */
export type Decode = (bytes: Uint8Array) => string | undefined;

/**
 * Returns a decoder for a multibyte encoding such as GBK or Big5, or `undefined` for any other name. Only XML is read
 * in these encodings. A record with marks can't be, since the bytes of the marks also occur inside their characters.
 */
export function multibyteDecoderNamed(name: string): Decode | undefined {
  const decoder = tryOrUndefined(() => new TextDecoder(name, { fatal: true }));
  if (decoder === undefined || !/^(gb|big5|shift_jis|euc-)/.test(decoder.encoding)) return undefined;
  return (bytes) => tryOrUndefined(() => decoder.decode(bytes));
}
