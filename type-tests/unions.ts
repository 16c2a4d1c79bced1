import { Schema, compileModel, count, edit, editAll, iterate, memoryStore } from 'mvschema';
import type { FoundModel, InferDocumentObject, ModelCompositeValue, ModelConstructor } from 'mvschema';
import type { Assert } from 'mvschema/testing';

const person = new Schema({
  by: { type: 'string', path: 1, dictionary: 'BY' },
  age: { type: 'number', path: 2, dictionary: 'AGE' },
});
const book = new Schema({
  by: { type: 'string', path: 1, dictionary: 'BY' },
  title: { type: 'string', path: 2, required: true },
});
const Person = compileModel(memoryStore(), person, 'PEOPLE');
const Book = compileModel(memoryStore(), book, 'BOOKS', { reading: 'strict' });
type Either = ModelCompositeValue<typeof person> | ModelCompositeValue<typeof book, 'strict'>;

// Functions take a union of classes, and give a union of models.
for (const Model of [Person, Book]) {
  await count(Model);
  await count(Model, { by: 'me', _id: '1' });
  // @ts-expect-error -- only a person has an age
  await count(Model, { age: 1 });
  for await (const found of iterate(Model, { by: 'me' }, { sort: [['by', 1]] }))
    true satisfies Assert<typeof found, Either>;
  for await (const found of iterate(Model, {}, { projection: ['by'] }))
    true satisfies Assert<typeof found, { _id: string; __v: string; by: string | null }>;
  const saved = await edit(Model, '1', (found) => {
    found.by = 'me';
    // @ts-expect-error -- a book has none
    found.age = 1;
  });
  true satisfies Assert<typeof saved, Either>;
  await editAll(async (load) => {
    const loaded = await load(Model, '1');
    true satisfies Assert<typeof loaded, Either>;
  });
}
// @ts-expect-error -- not a class
void count(person);

// One class is typed as before: with explicit type arguments, through Parameters, and in generic code.
void count<typeof person, unknown>(Person, { age: 1 });
void edit<typeof Person, typeof person>(Person, '1', (found) => found.age);
export const forwarded = (...all: Parameters<typeof edit>) => edit(...all);
export const counted = (...all: Parameters<typeof count>) => count(...all);
export const iterated = (...all: Parameters<typeof iterate>) => iterate(...all);
export const bySchema = <TSchema extends Schema>(Model: ModelConstructor<TSchema>) => ({
  touch: (id: string) => edit(Model, id, (found) => found._id),
  saved: (id: string): Promise<ModelCompositeValue<TSchema>> => edit(Model, id, () => undefined),
  all: () => iterate(Model, { _id: '1' }),
  count: () => count(Model, { _id: '1' }),
});
export const byClass = <TClass extends ModelConstructor<typeof person>>(
  Model: TClass,
): Promise<FoundModel<typeof person, 'lenient', TClass>> =>
  count(Model, { age: 1 }).then(() => edit(Model, '1', (found) => found.age));
export const functions = { edit, count, iterate, editAll };

// With a union of schemas, data must have a field of each.
declare const schema: typeof person | typeof book;
schema.encode({ by: 'me' }, { base: '' });
schema.encode({}, { base: '' });
schema.encode(schema.decode(''), { base: '' });
declare const whole: InferDocumentObject<typeof person> & InferDocumentObject<typeof book>;
schema.encode(whole);
// @ts-expect-error -- a book would get nothing
schema.encode({ age: 1 }, { base: '' });
// @ts-expect-error -- a person would get nothing
schema.encodeBytes({ title: 'Emma' });

// Wrappers that have the type of the function itself.
export const tracedEdit: typeof edit = (Model, id, change, options) => edit(Model, id, change, options);
export const tracedCount: typeof count = (Model, filter, options) => count(Model, filter, options);
export const tracedIterate: typeof iterate = (Model, filter, options) => iterate(Model, filter, options);
export const fakeCount: typeof count = (Model) => Promise.resolve(Model.file.length);
export const readFirst: typeof count = async (Model) => ((await Model.findById('1')) ? 1 : 0);

// Subclasses in a union keep their members.
class Adult extends Person {
  isAdult = true;
}
class Novel extends Book {
  isAdult = false;
}
for (const Model of [Adult, Novel]) await edit(Model, '1', (found) => found.isAdult);
