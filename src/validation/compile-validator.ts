import {
  array,
  custom,
  lazy,
  tuple,
  optional,
  pipe,
  safeParse,
  transform,
  unknown,
  type BaseIssue,
  type GenericSchema,
} from 'valibot';
import type { Layout } from '../definition/compile-definition.js';
import {
  blankOf,
  isFields,
  issueAt,
  propertyOf,
  type ArrayField,
  type Field,
  type Fields,
  type ObjectField,
  type ScalarField,
} from '../definition/field-tree.js';
import { addIssue, createIssue, maxIssues, type Issue, type Problem } from '../issues/issue.js';
import { maxCellsPerAttribute, maxRecordSize, recordTooLarge, tooManyCells } from '../record/limits.js';
import type { RecordFormat } from '../record/record-format.js';
import { checkScalar } from './check-scalar.js';

interface Validated {
  /** A copy with everything filled in and unknown keys dropped. Only meaningful if there were no issues. */
  readonly value: Fields;
  /** Whether the value is so big that only writing it out can tell if it is within the limits. */
  readonly nearLimits: boolean;
}

/** Checks a value that is about to be stored in `format`, and adds what is wrong to `issues`. It never throws. */
export type Validator = (value: unknown, format: RecordFormat, issues: Issue[]) => Validated;

/** What one call keeps while valibot walks the value. */
interface Run {
  readonly format: RecordFormat;
  /** Items so far, for each array field. */
  readonly items: number[];
  cells: number;
  characters: number;
  failures: number;
  tooLarge: Issue | undefined;
}

/** No stored number, date or time is longer, with its mark. */
const longestCell = 400;
const notObject: Problem = { code: 'invalid_type', cause: 'must be an object' };
const notArray: Problem = { code: 'invalid_type', cause: 'must be an array' };
const throws: Problem = { code: 'invalid_type', cause: 'has a property that throws when it is read' };
// Spelt out so that an application's global valibot settings don't apply.
const config = { abortEarly: false, abortPipeEarly: false, message: '' };

export function compileValidator({ root, scalars }: Layout): Validator {
  let run: Run;
  let arrayCount = 0;
  // Each field that shares a cell may count its text again.
  const maxCharacters = maxRecordSize * (1 + scalars.filter((field) => field.shared).length);

  // Once the list of issues is full, failures pass, so that a huge bad value costs no more than a good one.
  const fail = (): boolean => ++run.failures > maxIssues + 1;
  const refused = custom(fail);
  const skipped = unknown();

  function scalarSchema(field: ScalarField): GenericSchema {
    const check = (value: unknown): boolean => {
      if (typeof value === 'string' && (run.characters += value.length) > maxCharacters) {
        run.tooLarge ??= createIssue(recordTooLarge, []);
        return true;
      }
      return checkScalar(field, value, run.format) === undefined || fail();
    };
    return custom<unknown>(check);
  }

  // An object is checked as the tuple of its fields. valibot's `object` would find a field named
  // `valueOf` in every object, and builds its output in a way that is quadratic in a wide one.
  function objectSchema(field: ObjectField): GenericSchema {
    const keys = field.children.map((child) => child.key);
    const blanks = field.children.map((child) => blankOf[child.kind]);
    function toTuple(value: unknown): unknown[] {
      const values = blanks.slice();
      for (let index = 0; index < keys.length; index++) {
        const given = propertyOf(value as Fields, keys[index] ?? '');
        if (given !== undefined) values[index] = given;
      }
      return values;
    }
    function toObject(values: unknown[]): Fields {
      const object = field.create();
      for (let index = 0; index < keys.length; index++) object[keys[index] ?? ''] = values[index];
      return object;
    }
    const schema = pipe(skipped, transform(toTuple), tuple(field.children.map(fieldSchema)), transform(toObject));
    return lazy((value) => (isFields(value) ? schema : refused));
  }

  function arraySchema(field: ArrayField): GenericSchema {
    const id = arrayCount++;
    const outermostPath = field.trail.slice(0, [...field.trail, null].indexOf(null)).map(String);
    const schema = array(
      field.item.kind === 'scalar' ? optional(fieldSchema(field.item), null) : fieldSchema(field.item),
    );
    return lazy((value) => {
      if (!Array.isArray(value)) return refused;
      const items = (run.items[id] = (run.items[id] ?? 0) + value.length);
      run.cells += value.length * field.columns.length;
      if (items > maxCellsPerAttribute) run.tooLarge ??= createIssue(tooManyCells, outermostPath);
      else if (run.cells > maxRecordSize) run.tooLarge ??= createIssue(recordTooLarge, []);
      return run.tooLarge === undefined ? schema : skipped;
    });
  }

  function fieldSchema(field: Field): GenericSchema {
    if (field.kind === 'scalar') return scalarSchema(field);
    return field.kind === 'object' ? objectSchema(field) : arraySchema(field);
  }

  const schema = objectSchema(root);
  const padding = scalars.reduce((sum, field) => sum + field.attribute + field.value + field.subvalue, 0);

  return (value, format, issues) => {
    // A getter in the value may validate something else with this schema.
    const outer = run;
    const own: Run = (run = {
      format,
      items: [],
      cells: scalars.length,
      characters: 0,
      failures: 0,
      tooLarge: undefined,
    });
    let output: unknown;
    try {
      const result = safeParse(schema, value, config);
      output = result.output;
      if (own.tooLarge !== undefined) addIssue(issues, own.tooLarge);
      else if (result.issues) for (const issue of result.issues) addIssue(issues, translate(root, issue, format));
    } catch {
      addIssue(issues, createIssue(throws, []));
    }
    run = outer;
    return {
      value: output as Fields,
      nearLimits: padding + own.cells * longestCell + own.characters * 3 > maxRecordSize,
    };
  };
}

/** valibot says where a value failed. The rule that failed says why. */
function translate(root: Field, { path, input }: BaseIssue<unknown>, format: RecordFormat): Issue {
  let field = root;
  const rows: number[] = [];
  for (const { key } of path ?? []) {
    if (field.kind === 'array') {
      rows.push(Number(key) + 1);
      field = field.item;
    } else if (field.kind === 'object') field = field.children[Number(key)] ?? field;
  }
  const shape = field.kind === 'array' ? notArray : notObject;
  const problem = (field.kind === 'scalar' ? checkScalar(field, input, format) : undefined) ?? shape;
  return issueAt(field, rows[0] ?? 0, rows[1] ?? 0, problem, problem.code === 'required' ? undefined : input);
}
