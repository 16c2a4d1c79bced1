/**
 * Returns which UTF-16 a file is in, or `undefined` if it is not UTF-16. The first two bytes tell: they are a
 * byte-order mark, or an ASCII character, of which one byte is zero.
 */
export function detectUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : undefined;
}

/** Yields the bytes of a file, converted to UTF-8 if they are UTF-16, and otherwise unchanged. */
export async function* toUtf8IfUtf16(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  // The decoder turns broken UTF-16 into U+FFFD. That is replaced with the byte C0, which is never valid in UTF-8, so
  // that the broken line is rejected later and the other lines are still read.
  const transcode = (text: string): Buffer =>
    Buffer.from(Buffer.from(text).toString('latin1').replaceAll('\xef\xbf\xbd', '\xc0'), 'latin1');
  for await (let chunk of chunks) {
    if (head !== undefined) {
      chunk = head = Buffer.concat([head, chunk]);
      if (chunk.length < 2) continue;
      head = undefined;
      const encoding = detectUtf16(chunk);
      if (encoding !== undefined) decoder = new TextDecoder(encoding);
    }
    yield decoder === undefined ? chunk : transcode(decoder.decode(chunk, { stream: true }));
  }
  yield head ?? transcode(decoder?.decode() ?? '');
}
