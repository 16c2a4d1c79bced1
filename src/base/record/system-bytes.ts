import type { Charset } from './charset.js';

// Besides the four marks, two bytes are special to the database: the text mark (251) and the SQL null (128). Neither is
// a character in UTF-8, so there they can be recognised. In a single-byte encoding they are ordinary characters, and
// are left alone.

/** The text mark, byte 251, as UniVerse NLS maps it. */
export const textMark = '\uf8fb';
const textMarkByte = '\xfb';
/** The SQL null is a cell of this byte alone. */
export const sqlNullByte = '\x80';

/** Decodes stored bytes, with {@link textMark} for each text mark. Returns `undefined` if they are not valid text. */
export function decodeText(charset: Charset, stored: string): string | undefined {
  return charset.hasSystemBytes
    ? splitConvertAndJoin(stored, textMarkByte, textMark, charset.decode)
    : charset.decode(stored);
}

/** The reverse of {@link decodeText}. */
export function encodeText(charset: Charset, text: string): string | undefined {
  return charset.hasSystemBytes
    ? splitConvertAndJoin(text, textMark, textMarkByte, charset.encode)
    : charset.encode(text);
}

/**
 * Splits `text` at `from`, converts each piece, and joins the pieces with `to`. Returns `undefined` if any piece fails.
 */
function splitConvertAndJoin(text: string, from: string, to: string, convert: Charset['decode']): string | undefined {
  if (!text.includes(from)) return convert(text);
  const parts = text.split(from).map(convert);
  return parts.includes(undefined) ? undefined : parts.join(to);
}
