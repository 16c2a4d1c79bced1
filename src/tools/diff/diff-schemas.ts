import type { Schema } from 'mvschema';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import { toSchemaChange, type SchemaChange } from './change.js';
import { diffSnapshots } from './diff-snapshots.js';
import { snapshotOf } from './snapshot.js';

/**
 * What changed from one schema to another, and what that does to stored records and to typed code. The worst comes first.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import { diffSchemas } from 'mvschema/testing';
 *
 * const before = new Schema({ price: { type: 'number', path: 1, dbDecimals: 2 } });
 * const after = new Schema({ price: { type: 'number', path: 1, dbDecimals: 3 } });
 * diffSchemas(before, after).map(({ severity, code }) => [severity, code]); // => [['data', 'db_decimals_changed']]
 * ```
 */
export function diffSchemas(before: Schema, after: Schema): SchemaChange[] {
  return diffSnapshots(snapshotOf(compiledSchemaOf(before)), snapshotOf(compiledSchemaOf(after))).map(toSchemaChange);
}
