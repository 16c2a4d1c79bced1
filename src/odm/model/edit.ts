import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse, DataValidationError } from '../../base/issues/errors.js';
import { createIssue, type Problem } from '../../base/issues/issue.js';
import { isSame } from '../../base/values/collections.js';
import { isData } from '../../base/values/data.js';
import { topLevel, pathOf, rowOf } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { stateOf } from '../document/document-state.js';
import { copyFields } from '../document/load-document.js';
import { originFinder } from '../document/find-origins.js';
import { classPartOf } from './class-part.js';
import type { ModelConstructor, FoundModel, UpdateOptions } from './model-constructor.js';
import type { ModelReading } from './model.js';
import { updateOptionNames } from './store-options.js';

/**
 * Reads a record, lets `change` edit its model in place, saves it, and gives what was stored. Only the cells that
 * changed are written. Without `version`, it starts again if another writer gets in between, so `change` may run more
 * than once. If `change` throws, nothing is written.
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
export async function edit<TClass, TSchema extends Schema | null, TReading extends ModelReading = 'lenient'>(
  Model: TClass & ModelConstructor<TSchema, TReading>,
  id: string,
  change: (model: FoundModel<TSchema, TReading, TClass>) => unknown,
  options: UpdateOptions<TSchema> = {},
): Promise<FoundModel<TSchema, TReading, TClass>> {
  const part = classPartOf(Model, 'edit');
  if (typeof change !== 'function')
    refuse('edit takes a function that changes the model. For a patch, use updateById.');
  checkOptionNames(options, updateOptionNames);
  const { saved } = await part.update(id, options, async (load) => {
    const model = load();
    stateOf(model).isInEdit = true;
    refuseReturned(await change(model as never), model, load);
    refuseGaps(model);
    return model;
  });
  return saved as never;
}

/** `(order) => ({ ...order, status })` compiles, and would write nothing. */
function refuseReturned(result: unknown, model: object, load: () => object): void {
  if (!isData(result) || result === model) return;
  const { layout } = stateOf(model);
  const fields = copyFields(layout, model);
  const key = Object.keys(fields).find((name) => Object.hasOwn(result, name) && !isSame(result[name], fields[name]));
  // What an assignment or `pop` happens to give may have such a key too, but then the model has changed.
  if (key !== undefined && ('__v' in result || isSame(fields, copyFields(layout, load()))))
    refuse(
      `The function given to edit returned another '${key}', which would not be written. Change the model in place.`,
    );
}

const gap: Problem = {
  code: 'invalid_type',
  cause:
    'has undefined where its stored cell is not known. Give it a value or null, or change a row that was read in place',
};

const hasGap = (value: unknown): boolean => value === undefined || (isData(value) && Object.values(value).some(hasGap));

/** In `{ ...row, ...changes }`, an `undefined` is meant to keep the cell. Only a row that was read knows its cells. */
function refuseGaps(model: object): void {
  const state = stateOf(model);
  if (state.layout === undefined) return;
  const originsOf = originFinder(state);
  visitFields(state.layout.root, model, topLevel, (field, items, place) => {
    if (field.kind !== 'array' || !Array.isArray(items) || items.findIndex(hasGap) < 0) return;
    const origins = originsOf(field, items);
    const index = items.findIndex((item, at) => !origins?.[at] && hasGap(item));
    if (index >= 0) throw new DataValidationError([createIssue(gap, pathOf(field.item, rowOf(place, index)))]);
  });
}
