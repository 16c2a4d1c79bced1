const alphabet = '0123456789abcdefghjkmnpqrstvwxyz';

/** A buffer for reading a number as two 32-bit words. Its byte order is fixed, so every machine gives the same ids. */
const numberBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * A quick hash of 50 bits over a series of values. It is there to notice that rows have changed, and is no secret:
 * whoever sees an id sees the values that it was made from.
 */
export class Digest {
  private first = 1;
  private second = 2;

  /** Mixes a whole number of up to 32 bits into both halves of the hash, each with its own constants. */
  addWord(word: number): void {
    const first = Math.imul(this.first ^ word, 0x9e3779b1);
    const second = Math.imul(this.second ^ word, 0x85ebca77);
    this.first = first ^ (first >>> 15);
    this.second = second ^ (second >>> 13);
  }

  /**
   * Adds a string, a number, a boolean or `null`. Each starts with a word for its kind or its length, so that
   * `['ab', '']` differs from `['a', 'b']`.
   */
  addScalar(value: unknown): void {
    if (typeof value === 'string') {
      this.addWord(value.length);
      // Two characters make one word. The last word of an odd length has the last character twice.
      const last = value.length - 1;
      for (let index = 0; index <= last; index += 2)
        this.addWord((value.charCodeAt(index) << 16) | value.charCodeAt(Math.min(index + 1, last)));
    } else if (typeof value === 'number') {
      numberBits.setFloat64(0, value);
      this.addWord(-1);
      this.addWord(numberBits.getInt32(0));
      this.addWord(numberBits.getInt32(4));
    } else this.addWord(value === null ? -2 : -3 - Number(value));
  }

  /** Returns the hash as ten letters and digits. */
  toText(): string {
    return topBitsToBase32(this.first) + topBitsToBase32(this.second);
  }
}

/** Spells the top 25 bits of a word, which are the best mixed, as five characters. */
function topBitsToBase32(word: number): string {
  const codeAt = (shift: number): number => alphabet.charCodeAt((word >>> shift) & 31);
  return String.fromCharCode(codeAt(27), codeAt(22), codeAt(17), codeAt(12), codeAt(7));
}
