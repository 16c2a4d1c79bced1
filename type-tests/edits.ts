import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import {
  Document,
  Schema,
  compileModel,
  edit,
  memoryStore,
  type ModelCompositeValue,
  type ModelConstructor,
  type PatchSchema,
  type StrictPatch,
} from 'mvschema';
import { applyForm, coerce } from 'mvschema/forms';
import { applyPatch, jsonPatch, type JsonPatch } from 'mvschema/patch';
import type { Assert } from 'mvschema/testing';

const order = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true },
  ship: { city: { type: 'string', path: 2 }, 'a/b~': { type: 'number', path: 3 } },
  lines: [
    {
      sku: { type: 'string', path: 4, required: true },
      qty: { type: 'number', path: 5, default: 1 },
      cost: { type: 'number', path: 6 },
      tags: [{ type: 'string', path: 7 }],
    },
  ],
});
const visible = order.omit(['lines.cost']);
const Order = compileModel(memoryStore(), visible, 'F');
class Large extends Order {
  total(): number {
    return this.lines.length;
  }
}

// The function gets the model, and so does the caller; of a subclass too.
export const saved = await edit(Order, '1', (found) => (found.status = 'S'), { version: '1', clear: ['ship.city'] });
true satisfies Assert<typeof saved, ModelCompositeValue<typeof visible>>;
const large = await edit(Large, '1', (found) => Promise.resolve(found.total()));
large.total() satisfies number;
// @ts-expect-error -- not a status
await edit(Order, '1', (found) => (found.status = 'X'));
// @ts-expect-error -- not a field
await edit(Order, '1', () => undefined, { clear: ['shp'] });
await edit(compileModel(memoryStore(), null, 'F'), '1', (found) => found._raw.push('a'));
export const touch = <TSchema extends Schema>(Model: ModelConstructor<TSchema>, patch: JsonPatch<TSchema>) =>
  edit(Model, '1', (found) => {
    applyPatch(found, patch);
    applyForm(found, {});
  });

type Patch = JsonPatch<typeof visible>;

// Each operation, at each kind of path.
export const patch: Patch = [
  { op: 'replace', path: '/status', value: 'S' },
  { op: 'add', path: '/ship', value: { city: null, 'a/b~': 1 } },
  { op: 'replace', path: '/ship/a~1b~0', value: null },
  { op: 'add', path: '/lines/-', value: { sku: 'A' } },
  { op: 'add', path: '/lines/0/tags/-', value: 'a' },
  { op: 'replace', path: '/lines', value: [{ sku: 'A', tags: ['a'] }] },
  { op: 'remove', path: '/lines/12' },
  { op: 'move', from: '/lines/1', path: '/lines/-' },
  { op: 'copy', from: '/lines/1/sku', path: '/ship/city' },
  // A stored value may break the rules.
  { op: 'test', path: '/status', value: null },
];
[
  // @ts-expect-error -- a misspelt column
  { op: 'replace', path: '/lines/0/qyt', value: 1 },
  // @ts-expect-error -- a hidden column
  { op: 'remove', path: '/lines/0/cost' },
  // @ts-expect-error -- text for a number
  { op: 'replace', path: '/lines/0/qty', value: '1' },
  // @ts-expect-error -- the same in a test
  { op: 'test', path: '/lines/0/qty', value: '1' },
  // @ts-expect-error -- a required field can't be null
  { op: 'replace', path: '/status', value: null },
  // @ts-expect-error -- an object is given whole
  { op: 'replace', path: '/ship', value: { city: 'Oslo' } },
  // @ts-expect-error -- a row needs its required column
  { op: 'add', path: '/lines/-', value: {} },
  // @ts-expect-error -- nothing is at the end to be replaced
  { op: 'replace', path: '/lines/-', value: { sku: 'A' } },
  // @ts-expect-error -- nor to be moved
  { op: 'move', from: '/lines/-', path: '/lines/0' },
  // @ts-expect-error -- the id is no field
  { op: 'replace', path: '/_id', value: '2' },
] satisfies Patch;

// applyPatch takes the schema from a document, a model, a new model or a subclass.
const document = Document.createSubdocumentFromRecord(visible, []);
const made = new Order({ data: { status: 'O' } });
for (const any of [document, saved, made, large]) applyForm(any, new FormData());
applyPatch(document, patch);
applyPatch(saved, [{ op: 'remove', path: '/lines/0' }] as const);
applyPatch(made, patch);
applyPatch(large, patch);
// @ts-expect-error -- a wrong path
applyPatch(document, [{ op: 'remove', path: '/line/0' }]);
// @ts-expect-error -- a wrong path
applyPatch(saved, [{ op: 'remove', path: '/line/0' }]);
// @ts-expect-error -- a wrong path
applyPatch(made, [{ op: 'remove', path: '/line/0' }]);
// @ts-expect-error -- a wrong path
applyPatch(large, [{ op: 'remove', path: '/line/0' }]);
// @ts-expect-error -- a wrong path
applyPatch(new Large({ data: { status: 'O' } }), [{ op: 'remove', path: '/line/0' }]);
// @ts-expect-error -- a copy is no document
applyPatch(saved.toObject(), patch);
// @ts-expect-error -- without a schema there are no fields
applyForm(Document.createSubdocumentFromRecord(null, []), {});

// jsonPatch gives that type, and its results can be exported.
export const checker = jsonPatch(visible);
export const checked = checker.validate([]);
checker satisfies StandardSchemaV1 & StandardJSONSchemaV1;
true satisfies Assert<StandardSchemaV1.InferOutput<typeof checker>, Patch>;

// A strict patch needs every column that has no default, and is a patch.
export const strict = visible.partial({ strict: true });
true satisfies Assert<
  StrictPatch<typeof visible>['lines'],
  { sku: string; qty?: number | null | undefined; tags: (string | null)[] }[] | null | undefined
>;
true satisfies Assert<StandardSchemaV1.InferOutput<typeof strict>, StrictPatch<typeof visible>>;
const result = strict.validate({});
if (result.success) await Order.updateById('1', result.value);
coerce(strict);

// Without the option, partial is as it was.
true satisfies Assert<ReturnType<typeof visible.partial>, PatchSchema<typeof visible>>;
export class Logged extends Schema<{ a: { type: 'string'; path: 1 } }> {
  override partial(): PatchSchema<this> {
    return super.partial();
  }
}
