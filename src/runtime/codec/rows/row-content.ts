/** The scalars and lists of a row, in the order of its fields. */
export function cellsOf(row: unknown): unknown[] {
  return typeof row === 'object' && row !== null && !Array.isArray(row)
    ? Object.values(row).flatMap((value) => cellsOf(value))
    : [row];
}

/** Whether a cell says anything about which row it is in. */
export function isTelling(cell: unknown): boolean {
  return Array.isArray(cell) ? cell.length > 0 : cell !== null && cell !== '' && cell !== false;
}

/** The cells of a row that say something, each as text that includes its column. */
export function partsOf(row: unknown): string[] {
  return cellsOf(row).flatMap((cell, index) => (isTelling(cell) ? `${index}:${JSON.stringify(cell)}` : []));
}
