import { refuse } from '../../base/issues/errors.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { compileScalar, dottedNameOf } from '../../definition/compile-scalar.js';
import { arrayDepthOf, type ArrayField, type ScalarField } from '../../definition/field-tree.js';
import { pathAndDepthKey, firstCellKey, mapOldToNewFieldNames } from '../diff/pair-fields.js';
import { storedFormOf } from '../diff/rebuild.js';
import { defaultOf, isSameJson, snapshotOf } from '../diff/snapshot.js';
import type { ConvertFunctions } from './check-convert.js';
import type { OldField } from './old-values.js';
import { arraysAround } from './rows.js';

/** A field as the old schema has it, and as the new one does. */
export interface FieldPair {
  readonly from: ScalarField;
  readonly to: ScalarField;
  /** What differs in how it is stored, such as `'dbDecimals 2 to 3'`. */
  readonly changes: readonly string[];
  /** Whether the field's path changes. */
  readonly moves: boolean;
  /** Whether the field is a boolean whose `dbValues` change. */
  readonly respells: boolean;
  /** Whether `convert` gives its values. */
  readonly isComputed: boolean;
}

/** A field of the new schema whose cells get their values from `convert`, or else from its default. */
export interface Fill {
  readonly field: ScalarField;
  /** The arrays that it is in, the outer one first. */
  readonly arrays: readonly ArrayField[];
  /** For each of `arrays`, the old schema's array of the same name and depth, if there is one. */
  readonly oldArrays: readonly (ArrayField | undefined)[];
  /** The old schema's field of the same name. */
  readonly oldField: OldField | undefined;
  /** Missing if the field is new. */
  readonly pair: FieldPair | undefined;
}

/** What a migration does to every record. It is worked out once, from the two schemas and the keys of `convert`. */
export interface MigrationPlan {
  readonly before: CompiledSchema;
  readonly after: CompiledSchema;
  readonly convert: ConvertFunctions;
  readonly pairs: readonly FieldPair[];
  readonly fills: readonly Fill[];
  /** Whether either schema encrypts a field. */
  readonly hasSecrets: boolean;
  /** The pairs that change, and the unchanged pairs in any attribute that is rewritten. */
  readonly touched: readonly FieldPair[];
  readonly lastAttribute: number;
  readonly dropped: readonly string[];
  /** The new fields that nothing is written to. */
  readonly added: readonly string[];
  /** Each added field whose cells overlap a dropped field's. `common` is the narrower of the two: `3.1` within `3`. */
  readonly overlaps: readonly { readonly field: ScalarField; readonly common: ScalarField }[];
}

/** Returns the layout with its hidden fields (those that `pick` or `omit` left out) added to `scalars`. */
export function withHiddenFields(layout: CompiledSchema): CompiledSchema {
  const hidden = layout.hidden.map(({ definition, trail, cipher }) =>
    compileScalar({ ...definition }, String(trail.findLast((key) => key !== null)), trail, { ...cipher }),
  );
  return { ...layout, scalars: [...hidden, ...layout.scalars] };
}

const isPathWithin = (inner: ScalarField, outer: ScalarField): boolean =>
  inner.attribute === outer.attribute &&
  [0, inner.value].includes(outer.value) &&
  [0, inner.subvalue].includes(outer.subvalue);

function planFill(
  before: CompiledSchema,
  after: CompiledSchema,
  field: ScalarField,
  pair: FieldPair | undefined,
): Fill {
  const arrays = arraysAround(after.root, field);
  const oldArrays = arrays.map((array, depth) =>
    before.scalars
      .map((scalar) => arraysAround(before.root, scalar)[depth])
      .find((oldArray) => oldArray && dottedNameOf(oldArray.trail) === dottedNameOf(array.trail)),
  );
  const namesake = before.scalars.find(({ name }) => name === field.name);
  const oldField = namesake && { field: namesake, arrays: arraysAround(before.root, namesake) };
  return { field, arrays, oldArrays, oldField, pair };
}

/** Refuses a function of `convert` that would never be called, since its field is in an array that is all new. */
function checkComputedFieldHasRows({ field, arrays, oldArrays }: Fill, pairs: readonly FieldPair[]): void {
  const carried = new Set(pairs.map(({ to }) => to.name));
  const rowless = arrays.find(
    ({ columns }, depth) => !oldArrays[depth] && !columns.some(({ trail }) => carried.has(dottedNameOf(trail))),
  );
  if (rowless)
    refuse(
      `convert can't fill '${field.name}': it makes no rows, and the array '${dottedNameOf(rowless.trail)}' has none from the old schema. Make the field a column of an array that the old schema has.`,
    );
}

export function planMigration(before: CompiledSchema, after: CompiledSchema, convert: ConvertFunctions): MigrationPlan {
  const whole = withHiddenFields(before);
  const wholeAfter = withHiddenFields(after);
  const byName = ({ scalars }: CompiledSchema): Map<string, ScalarField> =>
    new Map(scalars.map((field) => [field.name, field]));
  const oldColumns = byName(whole);
  const newColumns = byName(wholeAfter);
  const old = snapshotOf(whole);
  const now = snapshotOf(wholeAfter);
  const names = mapOldToNewFieldNames(old, now, [pathAndDepthKey, firstCellKey]);

  const pairs = [...oldColumns].flatMap(([name, from]): FieldPair[] => {
    const to = newColumns.get(names.get(name) ?? '.');
    const was = old.fields[name];
    const is = to && now.fields[to.name];
    if (!to || !was || !is) return [];
    const options = Object.keys({ ...storedFormOf(was), ...storedFormOf(is), encrypted: true });
    const changes = ['path', ...options].flatMap((option) => {
      const values = [was, is].map((field) => field[option] ?? defaultOf(option, field.type) ?? 'none');
      const shown = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
      return isSameJson(values[0], values[1]) ? [] : `${option} ${shown.join(' to ')}`;
    });
    const depths = [from, to].map(({ trail }) => arrayDepthOf(trail));
    if (depths[0] !== depths[1]) changes.push(`array depth ${depths.join(' to ')}`);
    // Two different functions may still be the same cipher, so each cell is later tried with the new one.
    if (from.cipher && to.cipher && from.cipher.decrypt !== to.cipher.decrypt) changes.push('perhaps another cipher');
    const isComputed = convert.has(to.name);
    if (isComputed) changes.push('computed by convert');
    const respells = was.type === 'boolean' && is.type === 'boolean' && !isSameJson(was.dbValues, is.dbValues);
    return [{ from, to, changes, moves: was.path !== is.path, respells, isComputed }];
  });

  const fills = after.scalars.flatMap((field) => {
    const pair = pairs.find(({ to }) => to === field);
    const getsDefault = !pair && field.required && field.makeDefault !== undefined;
    return getsDefault || convert.has(field.name) ? [planFill(before, after, field, pair)] : [];
  });
  for (const fill of fills) if (convert.has(fill.field.name)) checkComputedFieldHasRows(fill, pairs);

  const attributes = new Set([
    ...pairs.flatMap(({ from, to, changes }) => (changes.length > 0 ? [from.attribute, to.attribute] : [])),
    ...fills.map(({ field }) => field.attribute),
  ]);
  // Filling a field counts the rows of its array, so the record must be split as far as every column of that array.
  const counted = fills.flatMap(({ arrays }) => arrays[0]?.columns ?? []).map(({ attribute }) => attribute);
  const kept = new Set(names.values());
  const dropped = [...oldColumns.values()].filter(({ name }) => !names.has(name));
  const added = [...newColumns.values()].filter(({ name }) => !kept.has(name));
  const overlaps = added.flatMap((field) =>
    dropped.flatMap((gone) => {
      if (isPathWithin(gone, field)) return { field, common: gone };
      return isPathWithin(field, gone) ? { field, common: field } : [];
    }),
  );
  return {
    before,
    after,
    convert,
    pairs,
    fills,
    hasSecrets: [...whole.scalars, ...wholeAfter.scalars].some(({ cipher }) => cipher),
    touched: pairs.filter(({ from }) => attributes.has(from.attribute)),
    lastAttribute: Math.max(0, ...attributes, ...counted, ...overlaps.map(({ field }) => field.attribute)),
    dropped: dropped.map(({ name }) => name),
    added: added.filter((field) => !fills.some((fill) => fill.field === field)).map(({ name }) => name),
    overlaps,
  };
}
