import {
  Schema,
  compileModel,
  editAll,
  memoryStore,
  type BeforeWrite,
  type InferModelObject,
  type ModelCompositeValue,
  type ModelConstructor,
  type ModelReading,
  type MvRecord,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';

const store = memoryStore();
const order = new Schema({
  customer: { type: 'string', path: 1, required: true },
  changedBy: { type: 'string', path: 2 },
  lines: [{ qty: { type: 'number', path: 3 } }],
});
const book = new Schema({ units: { type: 'number', path: 1, required: true } });

export const Order = compileModel(store, order, 'ORDERS', {
  async beforeWrite({ id, value, stored, changed, context }) {
    true satisfies Assert<typeof id, string>;
    true satisfies Assert<typeof value.customer, string>;
    true satisfies Assert<typeof stored, InferModelObject<typeof order> | null>;
    true satisfies Assert<typeof changed, ('customer' | 'changedBy' | 'lines.qty')[]>;
    true satisfies Assert<typeof context, unknown>;
    value.changedBy = await Promise.resolve('me');
    // @ts-expect-error -- no such path
    changed.includes('lines');
    // @ts-expect-error -- the wrong type
    value.customer = 1;
  },
});
true satisfies Assert<typeof Order, ModelConstructor<typeof order>>;

compileModel(store, order, 'ORDERS', {
  beforeWrite({ value, stored }) {
    true satisfies Assert<
      [typeof value.customer, NonNullable<typeof stored>['customer']],
      [string | null, string | null]
    >;
  },
  reading: 'unvalidated',
});
compileModel(store, null, 'RAW', {
  beforeWrite({ value, stored, changed }) {
    true satisfies Assert<[typeof value._raw, NonNullable<typeof stored>['_raw']], [MvRecord, MvRecord]>;
    true satisfies Assert<typeof changed, '_raw'[]>;
  },
});

// A plugin names only what it needs.
const stamp = ({ value }: { value: { changedBy: string | null } }): void => void (value.changedBy = 'me');
const log = (write: { id: string; changed: readonly string[] }): string => write.id + write.changed.join();
const Strict = compileModel(store, order, 'ORDERS', { beforeWrite: stamp, reading: 'strict' });
true satisfies Assert<typeof Strict, ModelConstructor<typeof order, 'strict'>>;
// @ts-expect-error -- a book has no changedBy
compileModel(store, book, 'BOOKS', { beforeWrite: stamp });
const Book = compileModel(store, book, 'BOOKS', { beforeWrite: log });

// Wrappers pass the options on.
type Options = Parameters<typeof compileModel>[3];
export const forwarded = (options: Options) => compileModel(store, order, 'ORDERS', options);
export const forwardedForAny = <TSchema extends Schema | null>(schema: TSchema, options: Options) =>
  compileModel(store, schema, 'F', options);
export const forwardedForSchemas = <TSchema extends Schema>(schema: TSchema, options: Options) =>
  compileModel(store, schema, 'F', options);
export const forwardedForNull = (options: Options) => compileModel(store, null, 'F', options);
export const hooked = <TSchema extends Schema, TReading extends ModelReading = 'lenient'>(
  schema: TSchema,
  options: { reading?: TReading; beforeWrite?: BeforeWrite<TSchema, TReading> },
) => compileModel(store, schema, 'F', options);
export const logged = <TSchema extends Schema>(schema: TSchema) =>
  compileModel(store, schema, 'F', { beforeWrite: log });
export const withReading: <TSchema extends Schema>(
  ...all: [typeof store, TSchema, string, { reading?: 'lenient' }]
) => ModelConstructor<TSchema> = compileModel;

class Shelved extends Book {
  isOut(): boolean {
    return this.units === 0;
  }
}

export const both = await editAll(async (load) => {
  const found = await load(Shelved, '17');
  true satisfies Assert<[typeof found.units, typeof found.__v], [number, string]>;
  // @ts-expect-error -- no class
  await load(book, '17');
  return [new Order({ _id: '1', data: { customer: '7' } }), found];
});
true satisfies Assert<(typeof both)['length'], 2>;
true satisfies Assert<(typeof both)[0], ModelCompositeValue<typeof order>>;
true satisfies Assert<ReturnType<(typeof both)[1]['isOut']>, boolean>;

export const nothing = await editAll(async (load) => {
  (await load(Book, '17')).units -= 1;
});
true satisfies Assert<typeof nothing, []>;

export const perhaps = await editAll(async (load) => {
  const found = await load(Book, '17');
  if (found.units === 0) return;
  return [found];
});
true satisfies Assert<typeof perhaps, [] | [ModelCompositeValue<typeof book>]>;

export const many = await editAll((load) => Promise.all(['1', '2'].map((id) => load(Book, id))), { changesOnly: true });
true satisfies Assert<typeof many, ModelCompositeValue<typeof book>[]>;

export const made = await editAll(() => [new Book({ _id: '1', data: { units: 1 } })]);
true satisfies Assert<typeof made, [ModelCompositeValue<typeof book>]>;

// @ts-expect-error -- a model that is in no array
await editAll((load) => load(Book, '17'));
// @ts-expect-error -- a copy is no model
await editAll(async (load) => [{ ...(await load(Book, '17')), units: 1 }]);
// @ts-expect-error -- there is no one version for several records
await editAll(() => [], { version: '1' });

// The schema and the reading come from their own arguments, and never from the hook.
const anyHook: BeforeWrite<Schema | null, ModelReading> = log;
const Logged = compileModel(store, book, 'BOOKS', { beforeWrite: anyHook });
true satisfies Assert<typeof Logged, ModelConstructor<typeof book>>;
true satisfies Assert<ReturnType<typeof forwarded>['schema'], typeof order>;
const strictHook: BeforeWrite<typeof book, 'strict'> = log;
const Lenient = compileModel(store, book, 'BOOKS', { beforeWrite: strictHook });
true satisfies Assert<typeof Lenient, ModelConstructor<typeof book>>;
