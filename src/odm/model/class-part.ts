import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { StoredRecord } from '../stores/record-store.js';
import type { Saveable } from './reading/load-model.js';
import type { UpdateOptions } from './model-constructor.js';
import type { ModelFile } from './model-file.js';

/** Under this key a model class has a method that gives its {@link ClassPart}. It is shared, so that each build can use the other's classes. */
export const classPartKey = /* @__PURE__ */ Symbol.for('mvschema.classPart');

/** What a function such as `edit` needs of the class, or the subclass, that it is given. */
export interface ClassPart {
  readonly modelFile: ModelFile;
  /** Gives what makes a model, or a projection, of a stored record. */
  readerOf(options: { readonly projection?: readonly string[] | undefined }): (stored: StoredRecord) => object;
  /** As `updateById` does. `load` makes a model of the record that was read. */
  update(
    id: string,
    options: UpdateOptions<Schema | null>,
    change: <TModel extends Saveable>(load: () => TModel) => Promise<TModel>,
  ): Promise<{ saved: unknown }>;
}

export function classPartOf(Model: unknown, caller: string): ClassPart {
  const method: unknown = Reflect.get(Object(Model), classPartKey);
  if (typeof method !== 'function') refuse(`${caller} takes a class from compileModel (found ${describeKind(Model)}).`);
  return method.call(Model) as ClassPart;
}
