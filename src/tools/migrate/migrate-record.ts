import type { Issue, Schema, ValidateOptions } from 'mvschema';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import { formatOf } from '../../runtime/schema/validate-method.js';
import { rewriteRecordToNewLayout } from './carry-record.js';
import { parseConvertOption, type ConvertFunctions } from './check-convert.js';
import type { Converters } from './converters.js';
import { planMigration, type MigrationPlan } from './plan.js';

/** The result of {@link migrateRecord}: the new record, or why there is none. */
export type MigrateResult =
  { readonly record: string; readonly issues?: undefined } | { readonly record?: undefined; readonly issues: Issue[] };

const plans = /* @__PURE__ */ new WeakMap<CompiledSchema, WeakMap<CompiledSchema, Map<string, MigrationPlan>>>();

/**
 * Returns the plan for two layouts, from a cache. The cache goes by the keys of `convert` and not by its functions, so
 * a `convert` that is written inline in each call still reuses the plan.
 */
function planOf(before: CompiledSchema, after: CompiledSchema, convert: ConvertFunctions): MigrationPlan {
  const byAfter = plans.get(before) ?? new WeakMap<CompiledSchema, Map<string, MigrationPlan>>();
  const byKeys = byAfter.get(after) ?? new Map<string, MigrationPlan>();
  const keys = JSON.stringify([...convert.keys()]);
  const plan = byKeys.get(keys) ?? planMigration(before, after, convert);
  byKeys.set(keys, plan);
  byAfter.set(after, byKeys);
  plans.set(before, byAfter);
  return { ...plan, convert };
}

/**
 * Rewrites a record so that `after` reads what `before` did, and keeps all that neither maps. What can't be
 * carried without loss is an issue. A record does not show its layout, so give each one only once.
 * The option `convert` computes the values of some fields: see {@link Converters}.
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
export function migrateRecord<TBefore extends Pick<Schema, '~mvschema'>, TAfter extends Pick<Schema, '~mvschema'>>(
  before: TBefore,
  after: TAfter,
  record: string,
  options: Pick<ValidateOptions, 'delimiters'> & {
    readonly convert?: Converters<TBefore, TAfter> | undefined;
  } = {},
): MigrateResult {
  const oldLayout = compiledSchemaOf(before);
  const newLayout = compiledSchemaOf(after);
  checkOptionNames(options, ['delimiters', 'convert']);
  const plan = planOf(oldLayout, newLayout, parseConvertOption(options.convert, newLayout));
  if (typeof record !== 'string') refuse(`The record must be a string (found ${describeKind(record)}).`);
  const format = formatOf(plan.before, options.delimiters);
  if (format.anyMark.source !== formatOf(plan.after, options.delimiters).anyMark.source)
    refuse(
      "The schemas have different marks, which a migration does not change. Give the record's as the option 'delimiters'.",
    );
  const carried = rewriteRecordToNewLayout(plan, record, format);
  return carried.issues ? carried : { record: carried.record };
}
