import type { Charset } from './charset.js';

// Two bytes mean something to the database without being a level of the record. Among UTF-8 they
// can't be anything else. In a single-byte encoding they are letters, and are left alone.

/** The text mark, byte 251, as UniVerse NLS maps it. */
export const textMark = '\uf8fb';
const textMarkByte = '\xfb';
/** The SQL null is a cell of this byte alone. */
export const sqlNullByte = '\x80';

/** The text of stored bytes, with {@link textMark} for each text mark. */
export function decodeText(charset: Charset, stored: string): string | undefined {
  return charset.hasSystemBytes
    ? convertBetween(stored, textMarkByte, textMark, charset.decode)
    : charset.decode(stored);
}

/** The reverse of {@link decodeText}. */
export function encodeText(charset: Charset, text: string): string | undefined {
  return charset.hasSystemBytes ? convertBetween(text, textMark, textMarkByte, charset.encode) : charset.encode(text);
}

function convertBetween(text: string, from: string, to: string, convert: Charset['decode']): string | undefined {
  if (!text.includes(from)) return convert(text);
  const parts = text.split(from).map(convert);
  return parts.includes(undefined) ? undefined : parts.join(to);
}
