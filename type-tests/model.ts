import {
  Document,
  Schema,
  buildQuery,
  compileModel,
  memoryStore,
  type DocumentCompositeValue,
  type DocumentConstructorOptions,
  type Filter,
  type InferDocumentObject,
  type InferModelObject,
  type ISOCalendarDate,
  type ModelCompositeValue,
  type ModelConstructor,
  type MvRecord,
  type SchemaFilterKeys,
  type SortCriteria,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';
import { expectType } from 'ts-expect';
import { order, type OrderSchema } from './order.js';

export const Order = compileModel(memoryStore(), order, 'ORDERS');
export const Raw = compileModel(memoryStore(), null, 'ORDERS');
true satisfies Assert<typeof Order, ModelConstructor<OrderSchema>>;

/** What every method that gives a stored model gives. */
type Stored<TClass extends ModelConstructor<OrderSchema> | ModelConstructor<null>> = NonNullable<
  | Awaited<ReturnType<TClass['findById' | 'deleteById']>>
  | Awaited<ReturnType<TClass['findByIds' | 'find']>>[number]
  | Awaited<ReturnType<TClass['findAndCount']>>['documents'][number]
  | Awaited<ReturnType<InstanceType<TClass>['save']>>
>;

// Every result is the instance together with the fields, and has an id and a version.
true satisfies Assert<Stored<typeof Order>['status' | '_id'], string | null>;
expectType<ModelCompositeValue<OrderSchema>[]>([] as Stored<typeof Order>[]);
expectType<InferModelObject<OrderSchema>[]>([] as Stored<typeof Order>[]);
true satisfies Assert<Stored<typeof Order>['_id' | '__v'], string>;
// A new model may have neither yet.
true satisfies Assert<InstanceType<typeof Order>['_id'], string | null>;
true satisfies Assert<InstanceType<typeof Order>['lines'], InferDocumentObject<OrderSchema>['lines']>;

// _raw is never with a schema and an MvRecord without, for models and documents alike.
true satisfies Assert<Stored<typeof Order>['_raw'], never>;
true satisfies Assert<InstanceType<typeof Order>['_raw'], never>;
true satisfies Assert<Stored<typeof Raw>['_raw'], MvRecord>;
true satisfies Assert<InstanceType<typeof Raw>['_raw'], MvRecord>;
export const typed = [
  Document.createDocumentFromRecordString(order, ''),
  Document.createSubdocumentFromRecord(order, []),
  Document.createSubdocumentFromData(order, { customer: '1' }),
] as const;
export const untyped = [
  Document.createDocumentFromRecordString(null, ''),
  Document.createSubdocumentFromRecord(null, []),
  Document.createSubdocumentFromData(null, { _raw: [] }),
] as const;
true satisfies Assert<(typeof typed)[number], DocumentCompositeValue<OrderSchema>>;
true satisfies Assert<(typeof typed)[number]['_raw'], never>;
true satisfies Assert<(typeof untyped)[number]['_raw'], MvRecord>;
untyped[0]._raw = ['writable'];
// @ts-expect-error -- a misspelt field
typed[0].custmer = '1';

// data is checked, and is a patch if there is a record.
new Order({ _id: '1', data: { customer: '7', lines: [{ sku: 'A' }] } });
new Order({ record: '', data: { status: 'S' } });
// @ts-expect-error -- customer is needed
new Order({ data: { status: 'S' } });
// @ts-expect-error -- not a field
new Order({ data: { customer: '7', extra: 1 } });
// @ts-expect-error -- the constructor is for subclasses
new Document(order, {});

// An ODM's generic subclass and generic functions compile.
export class Entity<TSchema extends Schema | null> extends Document<TSchema> {
  public constructor(schema: TSchema, options: DocumentConstructorOptions<TSchema>) {
    super(schema, options);
  }
}
export const findAll = <TSchema extends Schema>(
  schema: TSchema,
  filter: Filter<TSchema>,
): Promise<ModelCompositeValue<TSchema>[]> => compileModel(memoryStore(), schema, 'FILE').find(filter);

// The keys of a filter are _id, the fields with a dictionary, and the dictionaries option.
true satisfies Assert<SchemaFilterKeys<OrderSchema>, '_id' | 'customer' | 'status' | 'lines.price' | 'name' | 'due'>;
true satisfies Assert<SchemaFilterKeys<null>, '_id'>;
true satisfies Assert<SortCriteria<null>, ['_id', 1 | -1][]>;
declare const day: ISOCalendarDate;
expectType<Filter<OrderSchema>>({
  customer: null,
  status: ['O', null],
  due: { $gte: day },
  $or: [{ name: { $contains: 'x' } }, { $and: [{ 'lines.price': { $lt: 5, $ne: null } }] }],
});
expectType<Filter<Schema>>({ anything: 1, _id: '1', $or: [{ other: { $gt: 2 } }] });
// @ts-expect-error -- no dictionary
expectType<Filter<OrderSchema>>({ 'ship.city': 'Oslo' });
// @ts-expect-error -- an array with no dictionary
expectType<Filter<OrderSchema>>({ notes: 'x' });
// @ts-expect-error -- the wrong type
expectType<Filter<OrderSchema>>({ 'lines.price': '5' });
// @ts-expect-error -- not in the enum
expectType<Filter<OrderSchema>>({ status: { $in: ['X'] } });
// @ts-expect-error -- not a date
expectType<Filter<OrderSchema>>({ due: 'today' });
// @ts-expect-error -- $contains on a number
expectType<Filter<OrderSchema>>({ 'lines.price': { $contains: '5' } });
// @ts-expect-error -- null is for equality only
expectType<Filter<OrderSchema>>({ 'lines.price': { $gt: null } });
// @ts-expect-error -- an unknown sort key
buildQuery(order, 'ORDERS', {}, { sort: [['notes', 1]] });

// An encrypted field is not offered.
export const card = new Schema(
  { pin: { type: 'string', path: 1, dictionary: 'PIN', encrypted: true } },
  { encrypt: String, decrypt: String },
);
true satisfies Assert<SchemaFilterKeys<typeof card>, '_id'>;
