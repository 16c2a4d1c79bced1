/** Deep equality of two values of one field. Keys that only `b` has don't count. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  for (const key in a) {
    const left = (a as Record<string, unknown>)[key];
    const right = (b as Record<string, unknown>)[key];
    // Most are scalars, which need no call.
    if (left !== right && !isSame(left, right)) return false;
  }
  return true;
}
