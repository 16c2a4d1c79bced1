import { runsParallel, type PairCounter } from './parallel.js';
import { countOf } from './wording.js';

/** A column that an attribute lines up with, and the words that say how well. */
interface Match {
  readonly column: number;
  readonly evidence: string;
}

/** Finds the first of `columns` that an attribute runs parallel to only if the records in which it is empty are left out. */
export function linesUpWhereFilled(
  attribute: number,
  columns: readonly number[],
  values: PairCounter,
): Match | undefined {
  const column = columns.find(
    (other) =>
      other !== attribute &&
      runsParallel(values.whereFilled(attribute, other)) &&
      !runsParallel(values.between(attribute, other)),
  );
  if (column === undefined) return undefined;
  const { records, alike } = values.whereFilled(attribute, column);
  return {
    column,
    evidence: `as many values in ${alike.toLocaleString('en')} of the ${countOf(records, 'record')} where it is filled and either has several`,
  };
}
