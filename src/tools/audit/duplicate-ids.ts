// A table of hashes, each two 32-bit words. A zero in the first marks a free slot.
const small = 2 ** 13;
/** 32 MiB. */
const large = 2 ** 23;

/** The slot that has a hash, or the free one where it belongs. */
function slotOf(table: Int32Array, high: number, low: number): number {
  const mask = table.length - 1;
  let at = (low << 1) & mask;
  while (table[at] !== 0 && (table[at] !== high || table[at + 1] !== low)) at = (at + 2) & mask;
  return at;
}

function enlarge(old: Int32Array): Int32Array {
  const table = new Int32Array(large);
  for (let at = 0; at < old.length; at += 2)
    if (old[at] !== 0) table.set(old.subarray(at, at + 2), slotOf(table, old[at] ?? 0, old[at + 1] ?? 0));
  return table;
}

/** Gives a function that says whether it has had an id before. It keeps a 64-bit hash of each of the first `most` ids. */
export function createIdSet(most = 3_000_000): (id: string) => boolean {
  let table: Int32Array = new Int32Array(small);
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
    if (++size === small / 4) table = enlarge(table);
    return false;
  };
}
