/**
 * Finds syntax that the RE2 engine, which Go's validators use, lacks: lookaround, back references, control escapes,
 * empty classes, `\b` in a class, repeat counts of four digits, long Unicode property names and lone surrogates.
 */
const notInRe2 = /\(\?(?!:)|\\[\dck]|\[\^?\]|\[[^\]]*\\b|\{(?:\d+,)?\d{4}|\\[pP]\{\w{3}|\p{Cs}/u;

/**
 * Converts a regular expression to a JSON Schema `pattern`, which has no flags and is read in Unicode mode. Returns
 * `undefined` if the expression needs a flag such as `i`, is not valid in Unicode mode or, with `isForRe2`, can't be
 * written for the RE2 engine.
 */
export function toJsonSchemaPattern({ source, flags }: RegExp, isForRe2: boolean): string | undefined {
  if (/[^dgu]/.test(flags)) return undefined;
  try {
    new RegExp(source, 'u');
  } catch {
    return undefined;
  }
  // Rewrite what RE2 spells differently: a `\u` escape becomes `\xNN` or the character itself, and a named group
  // becomes a plain group. Other escapes are matched only to skip them.
  const pattern = source.replace(
    /\\u\{(\w+)\}|\\u(\w{4})|\\[^]|(\(\?<\w+>)/g,
    (found, long?: string, short?: string, group?: string) => {
      const code = parseInt(long ?? short ?? '', 16);
      if (Number.isNaN(code)) return group === undefined ? found : '(';
      return code < 0xa1 ? `\\x${code.toString(16).padStart(2, '0')}` : String.fromCodePoint(code);
    },
  );
  // Escaped backslashes and brackets are taken out first, so that they are not mistaken for syntax.
  if (!notInRe2.test(pattern.replace(/\\[\\([{]/g, ''))) return pattern;
  return isForRe2 ? undefined : source;
}
