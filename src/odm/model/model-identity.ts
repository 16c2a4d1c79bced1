import { stateForReading } from '../document/document-state.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';

// A model's `_id` and `__v` properties. All models share these accessors, because with new functions for each model, V8
// would make a hidden class for each model.

const idProperty = {
  enumerable: true,
  get(this: object): unknown {
    return stateForReading(this).id;
  },
  set(this: object, value: string | null): void {
    const state = stateForReading(this);
    if (state.id !== null && value !== state.id)
      refuse("Field '_id' can be set only once. Make a new model for another id.");
    state.id = value;
  },
};

const versionProperty = {
  enumerable: true,
  get(this: object): unknown {
    return stateForReading(this).version;
  },
  set(this: object, value: unknown): void {
    if (value !== stateForReading(this).version)
      refuse(
        `Field '__v' is the version that was read, and can't be set to ${describeValue(value)}. To write only over that version, use updateById(id, data, { version }).`,
      );
  },
};

/**
 * Defines `_id` and `__v` on a model. `_id` can be set once, and `__v` never. Assigning the value that is already there
 * is allowed, so that `Object.assign(model, json)` works.
 */
export function defineIdAndVersion(model: object, id: string | null, version: string | null): void {
  const state = stateForReading(model);
  state.id = id;
  state.version = version;
  Object.defineProperty(model, '_id', idProperty);
  Object.defineProperty(model, '__v', versionProperty);
}
