import { describeValue } from '../issues/describe-value.js';
import { refuse } from '../issues/errors.js';

/**
 * The encodings that every platform supports. Any other single-byte encoding that `TextDecoder` knows may be named too.
 */
export type Encoding = 'utf-8' | 'latin1' | 'windows-1252';

/** How the text between the marks of a record is stored as bytes: UTF-8, or a single-byte encoding such as `'windows-1250'`. */
export type EncodingName = Encoding | (string & {});

/**
 * Converts between text and its stored bytes, held as a string of one character per byte.
 * Either direction gives `undefined` for what it can't convert.
 */
export interface Charset {
  readonly decode: (stored: string) => string | undefined;
  readonly encode: (text: string) => string | undefined;
  /**
   * Set if the bytes 251 and 128 are not characters in this encoding, and so can mean the text mark and the SQL null.
   */
  readonly hasSystemBytes?: true;
}

const notAscii = /[^\0-\x7f]/;
const notByte = /[^\0-\xff]/;
const loneSurrogate = /\p{Cs}/u;

// Bytes 0x80 to 0x9F. Spelt out because some Node releases decode Windows-1252 as Latin-1.
const windowsRange = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

let utf8Decoder: InstanceType<typeof TextDecoder> | undefined;

const utf8: Charset = {
  hasSystemBytes: true,
  decode(stored) {
    if (!notAscii.test(stored)) return stored;
    utf8Decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    try {
      return utf8Decoder.decode(byteStringToBytes(stored));
    } catch {
      return undefined;
    }
  },
  encode(text) {
    if (!notAscii.test(text)) return text;
    return loneSurrogate.test(text) ? undefined : toByteString(new TextEncoder().encode(text));
  },
};

/**
 * Makes the charset of a single-byte encoding. `letters` has the character for each byte from 128 to 255, or U+FFFD for
 * a byte that the encoding does not use.
 */
function singleByteCharset(letters: string): Charset {
  const convert = (text: string, convertCharacter: (character: string) => string): string | undefined => {
    const converted = text.replace(/[^\0-\x7f]/g, convertCharacter);
    return converted.includes('\ufffd') ? undefined : converted;
  };
  return {
    decode: (stored) => convert(stored, (byte) => letters.charAt(byte.charCodeAt(0) - 0x80)),
    encode: (text) =>
      convert(text, (character) => {
        const index = character === '\ufffd' ? -1 : letters.indexOf(character);
        return index < 0 ? '\ufffd' : String.fromCharCode(0x80 + index);
      }),
  };
}

const charsets = /* @__PURE__ */ new Map<unknown, Charset>();

export function charsetOf(encoding: EncodingName): Charset {
  const charset = charsets.get(encoding) ?? makeCharset(encoding);
  charsets.set(encoding, charset);
  return charset;
}

function makeCharset(encoding: EncodingName): Charset {
  const high = Uint8Array.from({ length: 0x80 }, (_, index) => 0x80 + index);
  if (encoding === 'latin1')
    return { decode: (stored) => stored, encode: (text) => (notByte.test(text) ? undefined : text) };
  const name = encoding === 'utf-8' || encoding === 'windows-1252' ? encoding : standardName(encoding);
  if (name === 'utf-8') return utf8;
  if (name === 'windows-1252') return singleByteCharset(windowsRange + toByteString(high.subarray(0x20)));
  if (/^(ibm|iso-8859|koi|(x-)?mac|windows)/.test(name)) return singleByteCharset(new TextDecoder(name).decode(high));
  return refuse(
    `Option 'encoding' must be 'utf-8' or a single-byte encoding, such as 'latin1' or 'windows-1250' (found ${describeValue(encoding)}).`,
  );
}

/** Returns the standard name of an encoding, such as `'iso-8859-2'` for `'latin2'`, or `''` if it is unknown. */
function standardName(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch (error) {
    // A platform without `TextDecoder` must not be reported as a bad encoding name.
    if (error instanceof ReferenceError) throw error;
    return '';
  }
}

/** Turns bytes into a string of one character per byte. */
export function toByteString(bytes: Uint8Array): string {
  const chunk = 8192;
  let stored = '';
  for (let start = 0; start < bytes.length; start += chunk) {
    stored += String(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + chunk)));
  }
  return stored;
}

/** The reverse of {@link toByteString}. */
export function byteStringToBytes(stored: string): Uint8Array {
  const bytes = new Uint8Array(stored.length);
  for (let index = 0; index < stored.length; index++) bytes[index] = stored.charCodeAt(index);
  return bytes;
}

/**
 * Whether a value is a `Uint8Array`. Unlike `instanceof`, this works for one from another realm, such as a Jest
 * sandbox.
 */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}
