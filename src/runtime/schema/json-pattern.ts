/** What RE2, and so Go's validators, lack: lookaround, back references, empty classes, long repeats and long property names. */
const notInRe2 = /\(\?(?!:)|\\[\dck]|\[\^?\]|\[[^\]]*\\b|\{(?:\d+,)?\d{4}|\\[pP]\{\w{3}|\p{Cs}/u;

/** A pattern for JSON Schema, which has no flags and is read as Unicode. There is none for one that would change its meaning. */
export function jsonPattern({ source, flags }: RegExp, isForRe2: boolean): string | undefined {
  if (/[^dgu]/.test(flags)) return undefined;
  try {
    new RegExp(source, 'u');
  } catch {
    return undefined;
  }
  const pattern = source.replace(
    /\\u\{(\w+)\}|\\u(\w{4})|\\[^]|(\(\?<\w+>)/g,
    (found, long?: string, short?: string, group?: string) => {
      const code = parseInt(long ?? short ?? '', 16);
      if (Number.isNaN(code)) return group === undefined ? found : '(';
      return code < 0xa1 ? `\\x${code.toString(16).padStart(2, '0')}` : String.fromCodePoint(code);
    },
  );
  if (!notInRe2.test(pattern.replace(/\\[\\([{]/g, ''))) return pattern;
  return isForRe2 ? undefined : source;
}
