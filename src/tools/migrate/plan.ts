import type { Layout } from '../../definition/compile-definition.js';
import { compileScalar } from '../../definition/compile-scalar.js';
import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import { pairFields } from '../diff/pair-fields.js';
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
}

/** A layout whose scalars are all its fields, hidden ones too. */
export function withHidden(layout: Layout): Layout {
  const hidden = layout.hidden.map(({ definition, trail, cipher }) =>
    compileScalar({ ...definition }, String(trail.findLast((key) => key !== null)), trail, { ...cipher }),
  );
  return { ...layout, scalars: [...hidden, ...layout.scalars] };
}

export function planMigration(before: Layout, after: Layout): Plan {
  const [whole, wholeAfter] = [withHidden(before), withHidden(after)];
  const byName = ({ scalars }: Layout): Map<string, ScalarField> =>
    new Map(scalars.map((field) => [field.name, field]));
  const [oldColumns, newColumns] = [byName(whole), byName(wholeAfter)];
  const [old, now] = [snapshotOf(whole), snapshotOf(wholeAfter)];
  const names = pairFields(old, now);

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
  return {
    before,
    after,
    pairs,
    touched: pairs.filter(({ from }) => attributes.has(from.attribute)),
    lastAttribute: Math.max(0, ...attributes),
    dropped: [...oldColumns.keys()].filter((name) => !names.has(name)),
    added: [...newColumns.keys()].filter((name) => !kept.has(name)),
  };
}
