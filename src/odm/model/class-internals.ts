// How functions such as `edit` and `iterate` reach the internals of a model class without adding public methods to it.

import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { StoredRecord } from '../stores/record-store.js';
import type { Saveable } from './reading/load-model.js';
import type { UpdateOptions } from './model-constructor.js';
import type { ModelFile } from './model-file.js';

/**
 * The key of a model class's hidden static method, which returns the class's {@link ClassInternals}. With `Symbol.for`,
 * the ES module build and the CommonJS build of this package can use each other's classes.
 */
export const classInternalsKey = /* @__PURE__ */ Symbol.for('mvschema.classPart');

/** What a function such as `edit` needs from the model class, or the user's subclass, that it is given. */
export interface ClassInternals {
  readonly modelFile: ModelFile;
  /** Returns a function that turns a stored record into a model or, with `projection`, into a plain object. */
  readerOf(options: { readonly projection?: readonly string[] | undefined }): (stored: StoredRecord) => object;
  /**
   * Reads the record, saves the model that `change` returns, and retries as `updateById` does. `change` calls `load` to
   * get a model of the record that was read.
   */
  update(
    id: string,
    options: UpdateOptions<Schema | null>,
    change: <TModel extends Saveable>(load: () => TModel) => Promise<TModel>,
  ): Promise<{ saved: unknown }>;
}

/**
 * Returns the internals of a model class, and throws for any other value. `caller` is the function that the error
 * names.
 */
export function classInternalsOf(Model: unknown, caller: string): ClassInternals {
  const method: unknown = Reflect.get(Object(Model), classInternalsKey);
  if (typeof method !== 'function') refuse(`${caller} takes a class from compileModel (found ${describeKind(Model)}).`);
  return method.call(Model) as ClassInternals;
}
