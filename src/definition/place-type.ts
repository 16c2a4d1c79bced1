// This type is not in place.ts because the field tree needs it, and place.ts imports the field tree: that would be a
// circle of imports.

/**
 * Says which rows a walk of the field tree is in: `row` in the outer array, and `subrow` in an array inside that row.
 * Both count from 1, as BASIC does, and are 0 outside such an array. So `lines[1].serials[0]` is at `{ row: 2, subrow:
 * 1 }`. Other files should use the functions of place.ts, and not these numbers.
 */
export interface Place {
  readonly row: number;
  readonly subrow: number;
}
