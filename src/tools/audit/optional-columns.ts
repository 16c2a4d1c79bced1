import { runsParallel } from './parallel.js';
import type { Shapes } from './shapes.js';
import { countOf } from './wording.js';

/** An attribute, the column that it lines up with, and the words that say how well. */
interface Match {
  readonly attribute: number;
  readonly column: number;
  readonly evidence: string;
}

/**
 * Finds the first of `columns` that a group of attributes runs parallel to only if the records in which it is empty
 * are left out. The attribute that is filled most often stands for the group.
 */
export function linesUpWhereFilled(
  group: readonly number[],
  columns: readonly number[],
  shapes: Shapes,
): Match | undefined {
  const { values } = shapes;
  const filled = (attribute: number): number => shapes.of(attribute)?.data.records ?? 0;
  const attribute = group.reduce((most, other) => ((filled(other) - filled(most) || most - other) > 0 ? other : most));
  const column = columns.find(
    (other) =>
      runsParallel(values.whereFilled(attribute, other)) &&
      !runsParallel(values.between(attribute, other)) &&
      !group.includes(other),
  );
  if (column === undefined) return undefined;
  const { records, alike } = values.whereFilled(attribute, column);
  return {
    attribute,
    column,
    evidence: `as many values in ${alike.toLocaleString('en')} of the ${countOf(records, 'record')} where it is filled and either has several`,
  };
}
