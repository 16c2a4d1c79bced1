// Programs that compiled, and emitted their declarations, with a release. Each export is one.
/* eslint-disable @typescript-eslint/unbound-method -- passing methods around is what is tested */
import { Document, Schema, buildQuery, compileModel, memoryStore } from 'mvschema';
import type {
  DocumentConstructorOptions,
  DocumentData,
  FieldPath,
  Filter,
  FindOptions,
  InferDocumentObject,
  InferUnvalidatedObject,
  ModelCompositeValue,
  ModelConstructor,
  ModelConstructorOptions,
  MvRecord,
} from 'mvschema';
import { order, type OrderSchema } from './order.js';

type Stored = ModelCompositeValue<OrderSchema>;
export const Order = compileModel(memoryStore(), order, 'ORDERS');
export class Large extends Order {}
const ids = ['1', '2'];

// Methods as callbacks.
export const found: Promise<Stored | null>[] = ids.map(Order.findById.bind(Order));
export const deleted = ids.map(Order.deleteById.bind(Order));
export const batches = [ids].map(Order.findByIds.bind(Order));
export const listed = Array.from(ids, Order.findById, Order);
export const chained = Promise.resolve('1').then(Order.findById.bind(Order));
export const called = async () => (await Order.findById.call(Order, '1'))?.save();
export const applied = async () => (await Order.find.apply(Order, [{ status: 'O' }]))[0]?.save();
export const getter: (id: string) => Promise<Stored | null> = Large.findById.bind(Large);

// Forwarded arguments.
export async function logged(...all: Parameters<typeof Order.find>) {
  return (await Order.find(...all))[0]?.save();
}
export const counted = async (...all: Parameters<typeof Order.findAndCount>): Promise<Stored[]> =>
  (await Order.findAndCount(...all)).documents;
export const one = (...all: Parameters<typeof Order.findById>): Promise<Stored | null> => Order.findById(...all);
export const many = (...all: Parameters<typeof Order.findByIds>): Promise<(Stored | null)[]> => Order.findByIds(...all);
export const paged = (options: Parameters<typeof Order.find>[1]): Promise<Stored[]> =>
  Order.find({}, { ...options, limit: 1 });
export const made = (...all: ConstructorParameters<typeof Order>) => new Order(...all);
export const encoded = (...all: Parameters<typeof order.encode>): string => order.encode(...all);
export const compiled = (...all: Parameters<typeof compileModel>) => compileModel(...all);
declare function timed<TAll extends unknown[], TResult>(call: (...all: TAll) => TResult): (...all: TAll) => TResult;
export const wrapped = async () => (await timed(Order.find.bind(Order))({ status: 'O' }))[0]?.save();
export class Traced extends Order {
  constructor(options: ModelConstructorOptions<OrderSchema>) {
    super({ ...options, _id: options._id?.trim() });
  }
  static override find(...all: Parameters<typeof Order.find>): Promise<Stored[]> {
    return super.find(...all);
  }
}

const timedEncode = timed(order.encode.bind(order));
export const wrappedEncode = timedEncode({ customer: '7' }, { base: '' });

// Constructors in factories, and options that may load or create.
const make = <TOptions, TMade>(Class: new (options: TOptions) => TMade, options: TOptions): TMade => new Class(options);
export const fromFactory = make(Order, { data: { customer: '7', status: 'O' } }).status;
export const loadOrCreate = (record?: string) =>
  new Order({ _id: '1', ...(record ? { record, __v: '1' } : { data: { customer: '7' } }) });

// Copies of definitions.
export const definitions = order.fields.map(({ definition }) => ({ ...definition }));

// Lists of any models.
export const models: ReturnType<typeof compileModel>[] = [Order, compileModel(memoryStore(), null, 'F')];
export const typed: ReturnType<typeof compileModel<OrderSchema>>[] = [Order, Large];
export const first = async () => (await models[0]?.findById('1'))?.save();

// Mocks.
declare const stored: Stored;
export const mock: Pick<typeof Order, 'findById' | 'findByIds' | 'find' | 'findAndCount' | 'deleteById'> = {
  findById: () => Promise.resolve(stored),
  findByIds: (given) => Promise.resolve(Array.from(given, () => null)),
  find: (filter?: Filter<OrderSchema>, options?: FindOptions<OrderSchema>) => Order.find(filter, options),
  findAndCount: () => Promise.resolve({ count: 1, documents: [stored] }),
  deleteById: () => Promise.resolve(null),
};
export const result: Awaited<ReturnType<typeof Order.find>> = [stored];
export interface Finder {
  find(filter: Filter<OrderSchema>): Promise<Stored[]>;
  new (options: { data: DocumentData<OrderSchema> }): { save(): Promise<Stored> };
}
export const finder: Finder = Order;

// Generic repositories, whose result types are inferred.
export function repository<TSchema extends Schema>(model: ModelConstructor<TSchema>) {
  return {
    find: model.find.bind(model),
    count: model.findAndCount.bind(model),
    get: model.findById.bind(model),
    getAll: model.findByIds,
    remove: model.deleteById.bind(model),
    first: async (filter: Filter<TSchema>) => (await model.find(filter, { limit: 1 }))[0],
    create: (data: DocumentData<TSchema>) => new model({ data }),
    save: async (id: string) => (await model.findById(id))?.save(),
    saver: (one: ModelCompositeValue<TSchema>) => one.save.bind(one),
    sentence: (filter: Filter<TSchema>) => buildQuery(model.schema, model.file, filter),
  };
}
export const fromRepository = async () => (await repository(Order).find({ status: 'O' }))[0]?.customer;
export function codec<TSchema extends Schema>(schema: TSchema) {
  return {
    encode: schema.encode.bind(schema),
    decode: schema.decode.bind(schema),
    bytes: (value: InferDocumentObject<TSchema>) => schema.encodeBytes(value),
    read: (record: string) => schema.safeDecode(record),
    check: (value: unknown) => schema.validate(value),
  };
}
export function methods<TDefinition>(schema: Schema<TDefinition>) {
  const { encode, encodeBytes, foreignKeys, checkForeignKeys, transformPathsToDbPositions } = schema;
  return { encode, encodeBytes, foreignKeys, checkForeignKeys, transformPathsToDbPositions };
}
export const define = <TSchema extends Schema>(schema: TSchema) => compileModel(memoryStore(), schema, 'F');

// A generic subclass of Document.
export class Entity<TSchema extends Schema | null> extends Document<TSchema> {
  readonly write = this.transformDocumentToRecord.bind(this);
  public constructor(schema: TSchema, options: DocumentConstructorOptions<TSchema>) {
    super(schema, options);
  }
  static of<TSchema extends Schema>(schema: TSchema, record: MvRecord) {
    return Document.createSubdocumentFromRecord(schema, record);
  }
  override transformDocumentToRecord(options = {}) {
    return super.transformDocumentToRecord(options);
  }
}
export function entityOf<TSchema extends Schema>(schema: TSchema) {
  return class extends Document<TSchema> {
    constructor(record: MvRecord) {
      super(schema, { record });
    }
  };
}

// A wrapper that passes a projection on.
function select<const TPaths extends readonly FieldPath<OrderSchema>[]>(projection: TPaths) {
  return Order.find({}, { projection });
}
export const selected = async (): Promise<string | undefined> => (await select(['customer']))[0]?.customer;
// @ts-expect-error -- it was not selected
export const unselected = async () => String((await select(['customer']))[0]?.status);

// A legacy literal, which changesOnly lets through if the stored record has it too.
const legacy = order.safeDecode('').value;
declare const changesOnly: boolean;
order.encode({ ...legacy, status: 'X', customer: null }, { base: '', changesOnly: true });
order.encodeBytes({ ...legacy, status: 'X' }, { base: new Uint8Array(), changesOnly });
// @ts-expect-error -- without it, the write is sure to be refused
order.encode({ ...legacy, status: 'X' }, { base: '', changesOnly: false });

// Mocks and wrappers of encode, whatever they take.
export const encoders: Pick<OrderSchema, 'encode'>[] = [
  { encode: (data) => data.customer ?? '' },
  { encode: (data: InferUnvalidatedObject<OrderSchema>) => data.customer ?? '' },
  { encode: (data, options) => order.encode(data, options) },
];
export const withOptions = <TOptions extends { base: string }>(options: TOptions): [string, TOptions] => [
  order.encode(legacy, options),
  options,
];
