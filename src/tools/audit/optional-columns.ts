import { runsParallel } from './parallel.js';
import type { Shapes } from './shapes.js';
import { describeCount } from './wording.js';

/** An attribute, the array column (another attribute) that it lines up with, and the evidence in words. */
interface Match {
  readonly attribute: number;
  readonly column: number;
  readonly evidence: string;
}

/**
 * Looks for an optional column of an association: an attribute that is empty in some records, but has as many values as
 * one of `columns` in the records where it is filled.
 *
 * The attribute tested is the one in `group` that is filled most often. Returns its match with the first such column
 * outside `group`. A column that it runs parallel to even when the empty records are counted is skipped.
 */
export function findOptionalColumn(
  group: readonly number[],
  columns: readonly number[],
  shapes: Shapes,
): Match | undefined {
  const { values } = shapes;
  const filled = (attribute: number): number => shapes.of(attribute)?.data.records ?? 0;
  const attribute = group.reduce((best, other) => {
    if (filled(other) === filled(best)) return Math.min(best, other);
    return filled(other) > filled(best) ? other : best;
  });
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
    evidence: `as many values in ${alike.toLocaleString('en')} of the ${describeCount(records, 'record')} where it is filled and either has several`,
  };
}
