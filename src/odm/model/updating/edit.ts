import { checkOptionNames } from '../../../base/issues/check-options.js';
import { refuse } from '../../../base/issues/errors.js';
import { isDeepEqual } from '../../../base/values/collections.js';
import { isDataObject } from '../../../base/values/data.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { stateOf } from '../../document/document-state.js';
import { copyFields } from '../../document/load-document.js';
import { classInternalsOf } from '../class-internals.js';
import { refuseUndefinedInNewRows, flagModelAsInEdit } from './edited-model.js';
import type { ModelConstructor, UpdateOptions } from '../model-constructor.js';
import type { GivenClass, GivenModel, GivenSchema } from '../model-unions.js';
import type { ModelReading } from '../model.js';
import { updateOptionNames } from '../store-options.js';

/**
 * Reads a record, lets `change` edit its model in place, saves the model, and returns what was stored. Only the cells
 * that changed are written. Without `version`, it starts again if another writer changes the record first, so `change`
 * may run more than once. If `change` throws, nothing is written.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, edit, memoryStore } from 'mvschema';
 *
 * const order = new Schema({ lines: [{ qty: { type: 'number', path: 1 } }] });
 * const Order = compileModel(memoryStore({ ORDERS: { 1: '1\xfd2' } }), order, 'ORDERS');
 * const saved = await edit(Order, '1', ({ lines }) => {
 *   lines[1].qty = 5;
 * });
 * saved.lines; // => [{ qty: 1 }, { qty: 5 }]
 * ```
 */
export async function edit<
  TClass,
  TSchema extends Schema | null,
  TReading extends ModelReading = 'lenient',
  TSingle extends ModelConstructor<TSchema, TReading> = TClass & ModelConstructor<TSchema, TReading>,
>(
  Model: GivenClass<TClass, TSingle, TSchema, TReading>,
  id: string,
  change: (model: GivenModel<TClass, TSingle, TSchema, TReading>) => unknown,
  options: UpdateOptions<GivenSchema<TClass, TSingle, TSchema>> = {},
): Promise<GivenModel<TClass, TSingle, TSchema, TReading>> {
  const internals = classInternalsOf(Model, 'edit');
  if (typeof change !== 'function')
    refuse('edit takes a function that changes the model. For a patch, use updateById.');
  checkOptionNames(options, updateOptionNames);
  const { saved } = await internals.update(id, options, async (load) => {
    const model = load();
    flagModelAsInEdit(model);
    refuseReturnedCopy(await change(model as never), model, load);
    refuseUndefinedInNewRows(model);
    return model;
  });
  return saved as never;
}

/**
 * Throws if `change` returned a changed copy instead of changing the model. `(order) => ({ ...order, status })`
 * compiles, and would write nothing.
 */
function refuseReturnedCopy(result: unknown, model: object, load: () => object): void {
  if (!isDataObject(result) || result === model) return;
  const { layout } = stateOf(model);
  const fields = copyFields(layout, model);
  const key = Object.keys(fields).find(
    (name) => Object.hasOwn(result, name) && !isDeepEqual(result[name], fields[name]),
  );
  // `(order) => order.lines.pop()` returns a row, which may share a key with the model by chance. So the result counts
  // as a copy only if it has `__v`, or if the model is unchanged.
  if (key !== undefined && ('__v' in result || isDeepEqual(fields, copyFields(layout, load()))))
    refuse(
      `The function given to edit returned another '${key}', which would not be written. Change the model in place.`,
    );
}
