import {
  Schema,
  compileModel,
  count,
  iterate,
  latin1Delimiters,
  memoryStore,
  subroutine,
  type Filter,
  type ISOCalendarDate,
  type ModelCompositeValue,
  type ModelConstructor,
  type SchemaFilter,
  type SchemaFilterKeys,
  type Subroutine,
  type SubroutineArgument,
  type SubroutineHost,
} from 'mvschema';
import type { QmStore } from 'mvschema/qm';
import type { Assert } from 'mvschema/testing';

const lot = new Schema({ id: { type: 'string', path: 4, dictionary: 'LOT' } });
const order = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true, dictionary: 'ST' },
  lines: [
    {
      sku: { type: 'string', path: 2, dictionary: 'SKU' },
      qty: { type: 'number', path: 3, dictionary: 'QTY' },
      lots: [lot],
      note: { type: 'string', path: 5 },
    },
  ],
  ship: { stops: [{ city: { type: 'string', path: 6, dictionary: 'CITY' } }] },
  tags: [{ type: 'string', path: 7, dictionary: 'TAGS' }],
});
const Order = compileModel(memoryStore(), order, 'F');
type Item<TItems> = TItems extends AsyncIterable<infer TItem> ? TItem : never;

// iterate gives what find does: a model, a subclass's instance or a projection.
const models = iterate(Order, { status: 'O' }, { sort: [['lines.qty', -1]] });
true satisfies Assert<Item<typeof models>, ModelCompositeValue<typeof order>>;
class Special extends Order {
  isOpen(): boolean {
    return this.status === 'O';
  }
}
const specials = iterate(Special);
true satisfies Assert<ReturnType<Item<typeof specials>['isOpen']>, boolean>;
const projections = iterate(Order, {}, { projection: ['status'] });
const projected = await Order.find({}, { projection: ['status'] });
true satisfies Assert<Item<typeof projections>, (typeof projected)[number]>;
const strictly = iterate(compileModel(memoryStore(), order, 'F', { reading: 'strict' }));
true satisfies Assert<Item<typeof strictly>, ModelCompositeValue<typeof order, 'strict'>>;
const counted = count(Special, { 'lines.qty': { $gt: 1 } });
true satisfies Assert<typeof counted, Promise<number>>;

// Both work in code that is generic over the schema.
export async function firstOf<TSchema extends Schema>(
  Model: ModelConstructor<TSchema>,
  filter: Filter<TSchema>,
): Promise<string | number> {
  for await (const found of iterate(Model, filter)) return found._id;
  return count(Model, filter);
}

// @ts-expect-error -- no such field
iterate(Order, { state: 'O' });
// @ts-expect-error -- no such path
iterate(Order, {}, { projection: ['state'] });
// @ts-expect-error -- a loop has break
iterate(Order, {}, { limit: 1 });
// @ts-expect-error -- not in the enum
void count(Order, { status: 'X' });

// An association is a key of a filter, with keys that start from its row, and is no key to sort by.
true satisfies Assert<
  Exclude<keyof Filter<typeof order>, SchemaFilterKeys<typeof order>>,
  'lines' | 'ship.stops' | '$and' | '$or'
>;
true satisfies Assert<
  keyof NonNullable<Filter<typeof order>['lines']>['$elemMatch'],
  'sku' | 'qty' | 'lots.id' | 'lots' | '$and' | '$or'
>;
void Order.find({
  lines: { $elemMatch: { sku: 'A', $or: [{ qty: { $gt: 5 } }, { lots: { $elemMatch: { id: 'L' } } }] } },
  $or: [{ 'ship.stops': { $elemMatch: { city: null } } }],
});
// @ts-expect-error -- a column with no dictionary
void Order.find({ lines: { $elemMatch: { sku: 'A', note: 'n' } } });
// @ts-expect-error -- a value of another type
void Order.find({ lines: { $elemMatch: { qty: '5' } } });
// @ts-expect-error -- a list of scalars has no rows
void Order.find({ tags: { $elemMatch: { $eq: 'A' } } });
// @ts-expect-error -- rows need $elemMatch
void Order.find({ lines: { sku: 'A' } });

// A subroutine's input and result come from its arguments.
declare const qm: QmStore;
const host: SubroutineHost = { delimiters: latin1Delimiters, call: (_name, args) => Promise.resolve(args) };
const quote = subroutine(qm, 'QUOTE', [
  { name: 'sku', in: { type: 'string', required: true } },
  { name: 'qty', in: { type: 'number', required: true, default: 1 } },
  { name: 'due', inOut: { type: 'ISOCalendarDate' } },
  { name: 'kind', out: { type: 'string', enum: ['a', 'b'], required: true } },
  { name: 'lot', out: lot },
]);
true satisfies Assert<
  Awaited<ReturnType<typeof quote>>,
  { due: ISOCalendarDate | null; kind: 'a' | 'b'; lot: { id: string | null } }
>;
true satisfies Assert<
  Parameters<typeof quote>[0],
  { sku: string; qty?: number | undefined; due?: ISOCalendarDate | null | undefined }
>;

// With nothing that is needed, the input may be left out. A list can be declared apart.
const args = [{ name: 'count', out: { type: 'number' } }] as const satisfies readonly SubroutineArgument[];
const tally = subroutine(host, 'TALLY', args);
true satisfies Assert<typeof tally, Subroutine<typeof args>>;
void tally();
// @ts-expect-error -- it only comes out
void tally({ count: 1 });
// @ts-expect-error -- sku is needed
void quote();
// @ts-expect-error -- it only comes out
void quote({ sku: 'A', kind: 'a' });
// @ts-expect-error -- an argument has no path
subroutine(host, 'S', [{ name: 'a', in: { type: 'string', path: 1 } }]);
// @ts-expect-error -- an argument goes one way
subroutine(host, 'S', [{ name: 'a', in: lot, out: lot }]);
// @ts-expect-error -- this store has no call
subroutine(memoryStore(), 'S', []);

// In generic code, the conditions of a filter are still a filter.
export const either = <TSchema extends Schema>(
  conditions: SchemaFilter<TSchema>,
  other: Filter<TSchema>,
): Filter<TSchema>[] => [conditions, { ...other, $or: [conditions] }];
