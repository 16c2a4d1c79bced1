import { checkOptionNames } from '../../../base/issues/check-options.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import type { StoreOptions } from '../../stores/record-store.js';
import { classInternalsOf } from '../class-internals.js';
import type { ModelConstructor, FindOptions, ReadOptions } from '../model-constructor.js';
import type { GivenClass, GivenFilter, GivenModel, GivenSchema } from '../model-unions.js';
import type { ModelReading } from '../model.js';
import { selectRecords, streamRecords } from './select-records.js';
import { storeOptionNames } from '../store-options.js';

/**
 * Yields the records that match a filter one by one, without holding them all in memory. The loop may save or delete
 * records, and that never makes a record be skipped or come twice. Records are read ahead, so a record may have changed
 * or been deleted by the time it is yielded. To delete it safely, pass its `__v` as the `version` of the delete.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, iterate, memoryStore } from 'mvschema';
 *
 * const order = new Schema({ status: { type: 'string', path: 1, dictionary: 'STATUS' } });
 * const Order = compileModel(memoryStore({ ORDERS: { 1: 'open', 2: 'paid' } }), order, 'ORDERS');
 * const ids = [];
 * for await (const found of iterate(Order, { status: 'open' })) ids.push(found._id);
 * ids; // => ['1']
 * ```
 */
export async function* iterate<
  TClass,
  TSchema extends Schema | null,
  TFilter,
  TReading extends ModelReading = 'lenient',
  const TPaths = undefined,
  TSingle extends ModelConstructor<TSchema, TReading> = TClass & ModelConstructor<TSchema, TReading>,
>(
  Model: GivenClass<TClass, TSingle, TSchema, TReading>,
  filter?: GivenFilter<TClass, TSingle, NoInfer<TSchema>, TFilter>,
  options: Pick<FindOptions<GivenSchema<TClass, TSingle, NoInfer<TSchema>>>, 'sort'> &
    ReadOptions<GivenSchema<TClass, TSingle, NoInfer<TSchema>>, TPaths> = {},
): AsyncGenerator<GivenModel<TClass, TSingle, TSchema, TReading, TPaths>, void, undefined> {
  const internals = classInternalsOf(Model, 'iterate');
  checkOptionNames(options, ['sort', 'projection', ...storeOptionNames]);
  const read = internals.readerOf(options);
  for await (const stored of streamRecords(internals.modelFile, filter, options)) {
    options.signal?.throwIfAborted();
    yield read(stored) as never;
  }
}

/**
 * Counts the records that match a filter. A database counts them without sending the records.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, count, memoryStore } from 'mvschema';
 *
 * const order = new Schema({ status: { type: 'string', path: 1, dictionary: 'STATUS' } });
 * const Order = compileModel(memoryStore({ ORDERS: { 1: 'open', 2: 'paid' } }), order, 'ORDERS');
 * await count(Order, { status: 'open' }); // => 1
 * ```
 */
export async function count<
  TSchema extends Schema | null,
  TFilter,
  TReading extends ModelReading = 'lenient',
  TClass = ModelConstructor<TSchema, TReading>,
  TSingle extends ModelConstructor<TSchema, TReading> = TClass & ModelConstructor<TSchema, TReading>,
>(
  Model: GivenClass<TClass, TSingle, TSchema, TReading>,
  filter?: GivenFilter<TClass, TSingle, NoInfer<TSchema>, TFilter>,
  options: StoreOptions = {},
): Promise<number> {
  const { store, file, layout } = classInternalsOf(Model, 'count').modelFile;
  checkOptionNames(options, storeOptionNames);
  const { signal, context } = options;
  return (
    await selectRecords(store, file, layout, { filter, options: { signal, context, limit: 0 }, needsCount: true })
  ).count;
}
