// Apart from place.ts, so that the field tree can name it without importing what imports the tree.

/**
 * Where a walk of the field tree is: in which row of an array, and in which row of an array inside that.
 * Both count from 1, as BASIC does, and are 0 outside such an array. Only place.ts needs to know that.
 */
export interface Place {
  readonly row: number;
  readonly subrow: number;
}
