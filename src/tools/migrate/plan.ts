import type { Layout } from '../../definition/compile-definition.js';
import { compileScalar } from '../../definition/compile-scalar.js';
import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import { cellsOf, firstCellOf, pairFields } from '../diff/pair-fields.js';
import { storedFormOf } from '../diff/rebuild.js';
import { defaultOf, isSameJson, snapshotOf } from '../diff/snapshot.js';

/** A field as the old schema has it, and as the new one does. */
export interface Pair {
  readonly from: ScalarField;
  readonly to: ScalarField;
  /** What differs in how it is stored, such as `'dbDecimals 2 to 3'`. */
  readonly changes: readonly string[];
  /** Whether it has another path. */
  readonly moves: boolean;
}

/** All that is worked out once from two schemas. */
export interface Plan {
  readonly before: Layout;
  readonly after: Layout;
  readonly pairs: readonly Pair[];
  /** The pairs that change, and those that have cells in the same attributes. */
  readonly touched: readonly Pair[];
  readonly lastAttribute: number;
  readonly dropped: readonly string[];
  readonly added: readonly string[];
  /** Each added field that has cells of a dropped one. `common` is whichever of the two lies within the other. */
  readonly overlaps: readonly { readonly field: ScalarField; readonly common: ScalarField }[];
}

/** A layout whose scalars are all its fields, hidden ones too. */
export function withHidden(layout: Layout): Layout {
  const hidden = layout.hidden.map(({ definition, trail, cipher }) =>
    compileScalar({ ...definition }, String(trail.findLast((key) => key !== null)), trail, { ...cipher }),
  );
  return { ...layout, scalars: [...hidden, ...layout.scalars] };
}

const isWithin = (inner: ScalarField, outer: ScalarField): boolean =>
  inner.attribute === outer.attribute &&
  [0, inner.value].includes(outer.value) &&
  [0, inner.subvalue].includes(outer.subvalue);

export function planMigration(before: Layout, after: Layout): Plan {
  const [whole, wholeAfter] = [withHidden(before), withHidden(after)];
  const byName = ({ scalars }: Layout): Map<string, ScalarField> =>
    new Map(scalars.map((field) => [field.name, field]));
  const [oldColumns, newColumns] = [byName(whole), byName(wholeAfter)];
  const [old, now] = [snapshotOf(whole), snapshotOf(wholeAfter)];
  const names = pairFields(old, now, [cellsOf, firstCellOf]);

  const pairs = [...oldColumns].flatMap(([name, from]): Pair[] => {
    const to = newColumns.get(names.get(name) ?? '.');
    const [was, is] = [old.fields[name], to && now.fields[to.name]];
    if (!to || !was || !is) return [];
    const options = Object.keys({ ...storedFormOf(was), ...storedFormOf(is), encrypted: true });
    const changes = ['path', ...options].flatMap((option) => {
      const values = [was, is].map((field) => field[option] ?? defaultOf(option, field.type) ?? 'none');
      const shown = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
      return isSameJson(values[0], values[1]) ? [] : `${option} ${shown.join(' to ')}`;
    });
    const depths = [from, to].map(({ trail }) => arrayDepthOf(trail));
    if (depths[0] !== depths[1]) changes.push(`array depth ${depths.join(' to ')}`);
    // Functions can't be compared, so each cell has to show whether the new one reads it.
    if (from.cipher && to.cipher && from.cipher.decrypt !== to.cipher.decrypt) changes.push('perhaps another cipher');
    return [{ from, to, changes, moves: was.path !== is.path }];
  });

  const attributes = new Set(
    pairs.flatMap(({ from, to, changes }) => (changes.length > 0 ? [from.attribute, to.attribute] : [])),
  );
  const kept = new Set(names.values());
  const dropped = [...oldColumns.values()].filter(({ name }) => !names.has(name));
  const added = [...newColumns.values()].filter(({ name }) => !kept.has(name));
  const overlaps = added.flatMap((field) =>
    dropped.flatMap((gone) =>
      isWithin(gone, field) ? { field, common: gone } : isWithin(field, gone) ? { field, common: field } : [],
    ),
  );
  return {
    before,
    after,
    pairs,
    touched: pairs.filter(({ from }) => attributes.has(from.attribute)),
    lastAttribute: Math.max(0, ...attributes, ...overlaps.map(({ field }) => field.attribute)),
    dropped: dropped.map(({ name }) => name),
    added: added.map(({ name }) => name),
    overlaps,
  };
}
