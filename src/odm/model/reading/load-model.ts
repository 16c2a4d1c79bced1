import { refuse } from '../../../base/issues/errors.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { stateOf } from '../../document/document-state.js';
import { Document } from '../../document/document.js';
import type { StoredRecord } from '../../stores/record-store.js';

/** An instance of any model class. */
export type Saveable = Document<Schema | null> & { readonly _id: string | null; readonly __v: string | null };

type ModelClass<TModel> = new (options: StoredRecord & { readonly data?: never }) => TModel;

/**
 * Constructs a model from a stored record, with `patch` applied if one is given. `Class` may be a user's subclass, so
 * this also checks that its constructor did not lose the id, the version or a field.
 */
export function modelFromStoredRecord<TModel extends Saveable>(
  Class: ModelClass<TModel>,
  { _id, __v, record }: StoredRecord,
  patch?: object,
): TModel {
  const model = new Class({ _id, __v, record, ...(patch && { data: patch as never }) });
  if (model._id !== _id || model.__v !== __v)
    refuse(`The constructor of ${Class.name} must pass its options on to super, since records are read through it.`);
  refuseShadowingClassFields(model);
  return model;
}

/**
 * Throws if a class field of a user's subclass has overwritten a schema field. In
 * `class Order extends Base { note!: string }`, JavaScript sets `note` to `undefined` after the base constructor has
 * filled it in. `isWiped` is given the value that the field had at first, and says whether losing that value matters.
 */
export function refuseShadowingClassFields(model: object, isWiped: (initial: unknown) => boolean = () => true): void {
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
