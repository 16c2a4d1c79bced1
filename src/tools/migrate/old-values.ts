import { createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { splitRecord, type Cells } from '../../base/record/cells.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { ArrayField, Fields, ScalarField } from '../../definition/field-tree.js';
import { issuePathOf, positionOf, placeOfRow, type Place } from '../../definition/place.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { isProblem, storedTextToValue, storedTextAt } from '../../runtime/codec/cell.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { arraysAround, countRows, rowIndexesOf, placesIn } from './rows.js';

// Reads the old record for the functions of `convert`. A bad cell is one that is unreadable, outside its enum, or
// required but empty. Reading a bad cell throws, since a total that was computed from `null` would be silently wrong.

/** A field of the old schema, with the arrays that it is in. */
export interface OldField {
  readonly field: ScalarField;
  readonly arrays: readonly ArrayField[];
}

/** A record in the old layout, as the functions of `convert` read it. */
export interface OldValues {
  readonly cells: Cells;
  /** Returns a new copy of the decoded record. The property of a bad cell throws when it is read. */
  decode(): Fields;
  /**
   * Returns an old field's value for the new cell at `place`. If the field has been taken out of an array, the value is
   * a list of all its old rows. Throws for a bad cell.
   */
  valueAt(old: OldField, place: Place): unknown;
  /** Returns and clears the issue of the first bad cell that was read, even if the user's function caught the error. */
  takeIssue(): Issue | undefined;
}

const isMissing: Problem = {
  code: 'required',
  cause: 'is required by the old schema, but is empty. To let convert see that, take required off the old schema',
};
const isOutsideEnum: Problem = {
  code: 'not_in_enum',
  cause: "is not in the old schema's enum. To let convert see it, widen that enum",
};

export function unreadableOldCellProblem({ code }: Problem): Problem {
  return {
    code,
    cause:
      "can't be read by the old schema, and convert needs it. Mend it, or give the old schema a type that reads it",
  };
}

/** Reads one cell. Returns a problem unless the value fits the type that the old schema promises. */
function readOldCellStrictly(cells: Cells, field: ScalarField, place: Place): ScalarValue | null | Problem {
  const value = storedTextToValue(field, storedTextAt(cells, field, place), cells.format);
  if (isProblem(value)) return unreadableOldCellProblem(value);
  if (value === null) return field.required ? isMissing : null;
  return enumOf(field.definition)?.every((member) => member !== value) ? isOutsideEnum : value;
}

export function openOldValues(layout: CompiledSchema, record: OpenRecord): OldValues {
  const cells = splitRecord(record.text, record.format, layout.lastAttribute);
  let firstIssue: Issue | undefined;

  function fail(field: ScalarField, place: Place, problem: Problem): never {
    const issue = createIssue(problem, issuePathOf(field, place), positionOf(field, place).join('.'));
    firstIssue ??= issue;
    throw new Error(issue.message);
  }

  /** Replaces each bad cell of a field in the decoded `value` with a getter that throws. */
  function guardBadCells(value: Fields, field: ScalarField): void {
    for (const place of placesIn(arraysAround(layout.root, field), (array, at) => countRows(cells, array, at))) {
      const problem = readOldCellStrictly(cells, field, place);
      if (!isProblem(problem)) continue;
      const path = issuePathOf(field, place);
      const owner = path.slice(0, -1).reduce<unknown>((parent, key) => Reflect.get(Object(parent), key), value);
      Object.defineProperty(Object(owner), path.at(-1) ?? '', { get: () => fail(field, place, problem) });
    }
  }

  function valueAt({ field, arrays }: OldField, place: Place): unknown {
    const array = arrays[rowIndexesOf(place).length];
    if (array !== undefined)
      return Array.from({ length: countRows(cells, array, place) }, (_, index) =>
        valueAt({ field, arrays }, placeOfRow(place, index)),
      );
    // If the field has moved into an array, every new row gets the same old value.
    const oldPlace = { row: arrays.length > 0 ? place.row : 0, subrow: arrays.length > 1 ? place.subrow : 0 };
    const value = readOldCellStrictly(cells, field, oldPlace);
    return isProblem(value) ? fail(field, oldPlace, value) : value;
  }

  return {
    cells,
    valueAt,
    decode() {
      const { value, issues } = decodeRecord(layout, record);
      const tooLarge = issues.find(({ code }) => code === 'too_large');
      if (tooLarge) {
        firstIssue ??= tooLarge;
        throw new Error(tooLarge.message);
      }
      if (issues.length > 0) for (const field of layout.scalars) guardBadCells(value, field);
      return value;
    },
    takeIssue() {
      const issue = firstIssue;
      firstIssue = undefined;
      return issue;
    },
  };
}
