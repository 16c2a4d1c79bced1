import { refuse } from '../../../base/issues/errors.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { stateOf } from '../../document/document-state.js';
import { Document } from '../../document/document.js';
import type { StoredRecord } from '../../stores/record-store.js';

export type Saveable = Document<Schema | null> & { readonly _id: string | null; readonly __v: string | null };

export type ModelClass<TModel> = new (options: StoredRecord & { readonly data?: never }) => TModel;

/** Makes an instance of a model class, or of a user's subclass, for a stored record and perhaps a patch. */
export function loadModel<TModel extends Saveable>(
  Class: ModelClass<TModel>,
  { _id, __v, record }: StoredRecord,
  patch?: object,
): TModel {
  const model = new Class({ _id, __v, record, ...(patch && { data: patch as never }) });
  if (model._id !== _id || model.__v !== __v)
    refuse(`The constructor of ${Class.name} must pass its options on to super, since records are read through it.`);
  checkClassFields(model);
  return model;
}

/** In a subclass, `note!: string` or a bare `note` sets that field to `undefined` once the record has been read. */
export function checkClassFields(model: object, isWiped: (initial: unknown) => boolean = () => true): void {
  const isSubclass = Object.getPrototypeOf(model.constructor) !== Document;
  if (!isSubclass) return;
  const { initial } = stateOf(model);
  for (const key in initial) {
    if (Reflect.get(model, key) === undefined && Object.hasOwn(model, key) && isWiped(initial[key]))
      refuse(
        `Field '${key}' is undefined. If ${model.constructor.name} has a class field of that name, write it with 'declare'. To empty it, use null.`,
      );
  }
}
