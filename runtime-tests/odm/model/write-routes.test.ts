// Every route that writes, against each rule that the runtime enforces.
import { describe, expect, test } from 'vitest';
import { applyForm } from '../../../src/forms.js';
import { Document, Schema, compileModel, edit, memoryStore, saveAll, type Issue } from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { brief, mv, number, show, text } from '../../support/records.js';

const schema = new Schema(
  { name: { ...text(1), required: true }, pin: { ...number(2), encrypted: true } },
  {
    idMatch: /^\d+$/,
    idForeignKey: { file: 'PEOPLE', entityName: 'person' },
    encrypt: (plain) => `<${plain}>`,
    decrypt: (cipher) => cipher.slice(1, -1),
  },
);
const base = mv('Old^<0>');

interface Write {
  readonly id: string;
  readonly data: { name: string; pin: number };
  readonly changesOnly: boolean;
}

/** A route gives the record that it made, or stores it under the id. */
type Route = (write: Write, Card: ReturnType<typeof setUp>['Card'], __v: string) => unknown;

function setUp(stored: Record<string, string>) {
  const store = memoryStore({ PEOPLE: { 1: 'Ann', x: 'Bo' }, F: stored });
  return { store, Card: compileModel(store, schema, 'F') };
}

const fromBytes = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
const joined = (record: unknown[]): string => record.join('\xfe');

const ofCodec: Record<string, Route> = {
  encode: ({ id, data, changesOnly }) => schema.encode(data, { id, changesOnly }),
  encodeBytes: ({ id, data, changesOnly }) => fromBytes(schema.encodeBytes(data, { id, changesOnly })),
};
const ofCodecOverBase: Record<string, Route> = {
  'encode over a base': ({ id, data, changesOnly }) => schema.encode(data, { id, base, changesOnly }),
  'encodeBytes over a base': ({ id, data, changesOnly }) =>
    fromBytes(schema.encodeBytes(data, { id, base: Buffer.from(base, 'latin1'), changesOnly })),
};
const ofDocuments: Record<string, Route> = {
  'a new document': ({ data, changesOnly }) =>
    joined(Document.createSubdocumentFromData(schema, data).transformDocumentToRecord({ changesOnly })),
  'a document that was read': ({ data, changesOnly }) =>
    joined(
      Object.assign(Document.createDocumentFromRecordString(schema, base), data).transformDocumentToRecord({
        changesOnly,
      }),
    ),
};
const creating: Record<string, Route> = {
  'save of a new model': ({ id, data, changesOnly }, Card) => new Card({ _id: id, data }).save({ changesOnly }),
  'save of a new model with a record': ({ id, data, changesOnly }, Card) =>
    new Card({ _id: id, record: base, data }).save({ changesOnly }),
  'saveAll of a new model': ({ id, data, changesOnly }, Card) =>
    saveAll([new Card({ _id: id, data })], { changesOnly }),
  'saveAll of a new model with a record': ({ id, data, changesOnly }, Card) =>
    saveAll([new Card({ _id: id, record: base, data })], { changesOnly }),
};
const changing: Record<string, Route> = {
  'save of a found model': async ({ id, data, changesOnly }, Card) =>
    Object.assign((await Card.findById(id)) ?? expect.unreachable(), data).save({ changesOnly }),
  'save of a replacement': ({ id, data, changesOnly }, Card, __v) =>
    new Card({ _id: id, __v, data }).save({ changesOnly }),
  'saveAll of a stored model': ({ id, data, changesOnly }, Card, __v) =>
    saveAll([new Card({ _id: id, __v, record: base, data })], { changesOnly }),
  edit: ({ id, data, changesOnly }, Card) => edit(Card, id, (found) => Object.assign(found, data), { changesOnly }),
  applyPatch: ({ id, data, changesOnly }, Card) =>
    edit(
      Card,
      id,
      (found) => {
        applyPatch(found, [
          { op: 'replace', path: '/name', value: data.name },
          { op: 'add', path: '/pin', value: data.pin },
        ]);
      },
      { changesOnly },
    ),
  applyForm: ({ id, data, changesOnly }, Card) =>
    edit(
      Card,
      id,
      (found) => {
        applyForm(found, data);
      },
      { changesOnly },
    ),
  updateById: ({ id, data, changesOnly }, Card) => Card.updateById(id, data, { changesOnly }),
};

/** The record that a write made, or why it was refused, in which case nothing may have been stored. */
async function outcome(route: Route, isStored: boolean, write: Write): Promise<string> {
  const { store, Card } = setUp(isStored ? { [write.id]: base } : {});
  const read = async () => (await store.read('F', [write.id]))[0];
  const before = await read();
  try {
    const result = await route(write, Card, before?.__v ?? '');
    return show(typeof result === 'string' ? result : ((await read())?.record ?? 'nothing'));
  } catch (error) {
    expect(await read()).toEqual(before);
    const { code, issues } = error as { code: string; issues?: Issue[] };
    return code === 'foreign_key' ? code : brief(issues).join();
  }
}

const written = 'New^<7>';

// Which routes know the id, which can look it up, and whether the record is there already.
describe.each([
  [ofCodec, { matches: true, refers: false, isStored: false }],
  [ofCodecOverBase, { matches: true, refers: false, isStored: true }],
  [ofDocuments, { matches: false, refers: false, isStored: false }],
  [creating, { matches: true, refers: true, isStored: false }],
  [changing, { matches: true, refers: true, isStored: true }],
])('group %#', (routes, { matches, refers, isStored }) => {
  const cases = Object.entries(routes).flatMap(([name, route]) =>
    [false, true].map((changesOnly) => ({ name, route, changesOnly })),
  );
  test.each(cases)('$name, with changesOnly $changesOnly', async ({ route, changesOnly }) => {
    const write = (id: string, name = 'New') => outcome(route, isStored, { id, data: { name, pin: 7 }, changesOnly });
    // The id of a stored record is no change.
    const checksId = !(isStored && changesOnly);
    expect({
      encrypted: await write('1'),
      required: await write('1', ''),
      idMatch: await write('x'),
      idForeignKey: await write('2'),
    }).toEqual({
      encrypted: written,
      required: 'required name',
      idMatch: matches && checksId ? 'id_no_match _id' : written,
      idForeignKey: refers && checksId ? 'foreign_key' : written,
    });
  });
});

test('increment encrypts, and checks only what it changes', async () => {
  const { store, Card } = setUp({ y: mv('^<5>') });
  await Card.increment('y', [{ path: 'pin', value: 2 }]);
  expect((await store.read('F', ['y']))[0]?.record).toBe(mv('^<7>'));
});
