/** The UTF-16 that the first bytes show, by a byte-order mark or by the zero half of an ASCII character. */
export function detectUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : undefined;
}

/** Passes bytes on, turning UTF-16 into UTF-8. */
export async function* toUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  // Broken UTF-16 becomes a byte that is not UTF-8 either, so that its line is refused and the rest are read.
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
