import type { Delimiters } from '../../base/record/delimiters.js';

/** A record or a dictionary item whose marks are known. */
export interface MarkedItem {
  readonly _id: string;
  readonly record: string;
  readonly delimiters: Delimiters;
  /** Whether it came as nested arrays or XML, whose cells should hold no marks. */
  readonly wasNested?: true;
}
