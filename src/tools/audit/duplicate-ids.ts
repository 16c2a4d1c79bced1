// Finds repeated ids in bounded memory, by keeping a 64-bit hash of each id in a hash table. A slot is two 32-bit words
// of an `Int32Array`, and is free if its first word is 0.

/** The length of the table at first, in words. */
const initialLength = 2 ** 13;
/** The length of the table once the first is half full: 32 MiB. It grows only once. */
const finalLength = 2 ** 23;

/** Returns the index of the slot that holds a hash, or else of the free slot where the hash belongs. */
function slotOf(table: Int32Array, high: number, low: number): number {
  const mask = table.length - 1;
  let at = (low << 1) & mask;
  while (table[at] !== 0 && (table[at] !== high || table[at + 1] !== low)) at = (at + 2) & mask;
  return at;
}

function enlargeHashTable(old: Int32Array): Int32Array {
  const table = new Int32Array(finalLength);
  for (let at = 0; at < old.length; at += 2)
    if (old[at] !== 0) table.set(old.subarray(at, at + 2), slotOf(table, old[at] ?? 0, old[at + 1] ?? 0));
  return table;
}

/**
 * Returns a function that remembers each id passed to it, and returns whether it has seen that id before. Only the
 * first `most` different ids are remembered.
 */
export function createDuplicateIdDetector(most = 3_000_000): (id: string) => boolean {
  let table: Int32Array = new Int32Array(initialLength);
  let size = 0;
  return (id) => {
    let high = 0x2545f491;
    let low = id.length;
    for (let index = 0; index < id.length; index++) {
      const code = id.charCodeAt(index);
      high = Math.imul(high ^ code, 0x9e3779b1);
      high ^= high >>> 15;
      low = Math.imul(low + code, 0x85ebca6b) ^ high;
      low ^= low >>> 13;
    }
    high ||= 1;
    const at = slotOf(table, high, low);
    if (table[at] !== 0) return true;
    if (size === most) return false;
    table[at] = high;
    table[at + 1] = low;
    if (++size === initialLength / 4) table = enlargeHashTable(table);
    return false;
  };
}
