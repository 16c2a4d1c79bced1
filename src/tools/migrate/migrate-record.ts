import type { Issue, Schema, ValidateOptions } from 'mvschema';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Layout } from '../../definition/compile-definition.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import { formatOf } from '../../runtime/schema/validate-method.js';
import { carryRecord } from './carry-record.js';
import { planMigration, type Plan } from './plan.js';

/** The result of {@link migrateRecord}: the new record, or why there is none. */
export type MigrateResult =
  { readonly record: string; readonly issues?: undefined } | { readonly record?: undefined; readonly issues: Issue[] };

const plans = /* @__PURE__ */ new WeakMap<Layout, WeakMap<Layout, Plan>>();

function planOf(before: Layout, after: Layout): Plan {
  const byAfter = plans.get(before) ?? new WeakMap<Layout, Plan>();
  const plan = byAfter.get(after) ?? planMigration(before, after);
  plans.set(before, byAfter.set(after, plan));
  return plan;
}

/**
 * Rewrites a record so that `after` reads what `before` did, and keeps all that neither maps. What can't be
 * carried without loss is an issue. A record does not show its layout, so give each one only once.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import { migrateRecord } from 'mvschema/migrate';
 *
 * const cents = new Schema({ price: { type: 'number', path: 1, dbDecimals: 2 } });
 * const mills = new Schema({ price: { type: 'number', path: 1, dbDecimals: 3 } });
 *
 * migrateRecord(cents, mills, '1250'); // => { record: '12500' }
 * migrateRecord(mills, cents, '12505').issues?.[0]?.code; // => 'too_precise'
 * ```
 */
export function migrateRecord(
  before: Pick<Schema, '~mvschema'>,
  after: Pick<Schema, '~mvschema'>,
  record: string,
  options: Pick<ValidateOptions, 'delimiters'> = {},
): MigrateResult {
  const plan = planOf(layoutOf(before), layoutOf(after));
  checkOptionNames(options, ['delimiters']);
  if (typeof record !== 'string') refuse(`The record must be a string (found ${describeKind(record)}).`);
  const format = formatOf(plan.before, options.delimiters);
  if (format.anyMark.source !== formatOf(plan.after, options.delimiters).anyMark.source)
    refuse(
      "The schemas have different marks, which a migration does not change. Give the record's as the option 'delimiters'.",
    );
  const carried = carryRecord(plan, record, format);
  return carried.issues ? carried : { record: carried.record };
}
