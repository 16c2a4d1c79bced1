// What ODMs do with schemas and model classes as values. The generic signatures must get in the way of none of it.
import { Document, Schema, buildQuery, compileModel, memoryStore } from 'mvschema';
import type {
  DocumentCompositeValue,
  Filter,
  InferDocumentObject,
  Model,
  ModelCompositeValue,
  ModelConstructor,
} from 'mvschema';
import { expectType } from 'ts-expect';
import { order, type OrderSchema } from './order.js';

const part = new Schema({ name: { type: 'string', path: 1, dictionary: 'NAME' } });
export const Order = compileModel(memoryStore(), order, 'ORDERS');
export const Part = compileModel(memoryStore(), part, 'PARTS');

// A union of classes, of models or of schemas can be called.
const classes = { Order, Part };
declare const kind: keyof typeof classes;
const either = await classes[kind].findById('1');
expectType<string | undefined>((await either?.save())?._id);
void classes[kind].findByIds(['1']);
void classes[kind].find({ _id: '1' }, { limit: 1 });
void classes[kind].deleteById('1');
declare const anySchema: OrderSchema | typeof part;
anySchema.encode({}, { base: '' });

// Classes go in a registry.
export const registry: Record<string, ModelConstructor<Schema>> = { Part };

export const anyModel = (model: Model<typeof part>): Model<Schema> => model;
export const anyDocument: Document<Schema> = Document.createSubdocumentFromRecord(part, []);
// @ts-expect-error -- but one file's class is not another's
expectType<ModelConstructor<OrderSchema>>(Part);
export const orNull: ModelConstructor<Schema | null>[] = [Order, compileModel(memoryStore(), null, 'RAW')];

// In generic code, a found model and a saved one are the same type.
export async function touch<TSchema extends Schema>(Class: ModelConstructor<TSchema>): Promise<void> {
  let found = await Class.findById('1');
  if (found === null) return;
  let saved = await found.save();
  [found, saved] = [saved, found];
}

// The schema is inferred from a model or a document.
declare function fieldsOf<TSchema extends Schema>(model: ModelCompositeValue<TSchema>): InferDocumentObject<TSchema>;
declare function fieldsIn<TSchema extends Schema>(
  document: DocumentCompositeValue<TSchema>,
): InferDocumentObject<TSchema>;
declare function schemaOf<TSchema extends Schema>(model: Model<TSchema> | Document<TSchema>): TSchema;
const stored = await Part.findById('1');
if (stored)
  expectType<(string | null)[]>([fieldsOf(stored).name, fieldsIn(stored).name, schemaOf(stored).decode('').name]);

// Methods can be exported, wrapped and mocked.
/* eslint-disable @typescript-eslint/unbound-method -- only their types are used */
export const service = {
  get: Part.findById,
  find: Part.find.bind(Part),
  encode: part.encode,
  keys: part.foreignKeys,
  save: stored?.save,
};
/* eslint-enable @typescript-eslint/unbound-method */
export const mock: Pick<typeof Part, 'findById' | 'find'> = {
  findById: (id: string) => Part.findById(id),
  find: (filter?: Filter<typeof part>) => Part.find(filter),
};
export const sentence = (filter: Filter<typeof part>): string => buildQuery(part, 'PARTS', filter);

// A subclass of Schema may override encode, and a schema fits an interface of the user's own.
export class Logged extends Schema<{ name: { type: 'string'; path: 1 } }> {
  override encode(data: object, options?: object): string {
    return JSON.stringify([data, options]);
  }
}
export const codec: { decode(record: string): { customer: string }; encode(value: { customer: string }): string } =
  order;
