import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore, type ForeignKeyRequirement, type MvRecord } from '../../../src/index.js';
import { mv, nonceCipher, number, refusal, show, text } from '../../support/records.js';

const schema = new Schema({ name: { ...text(1), required: true }, rows: [{ qty: number(2) }] });

function setUp() {
  const store = memoryStore({ F: { 1: mv('^5') }, NAMES: { Ann: '' } });
  const stored = async (id: string): Promise<string> => show((await store.read('F', [id]))[0]?.record ?? 'none');
  return { stored, Base: compileModel(store, schema, 'F') };
}

test("every write heeds a subclass's validate, which sees that write's options", async () => {
  const { Base, stored } = setUp();
  class Careful extends Base {
    override validate(): Map<string, string[]> {
      const messages = super.validate();
      return this.rows[0]?.qty === 0 ? messages.set('rows.0.qty', ['None is too few.']) : messages;
    }
  }
  const custom = { code: 'custom', path: ['rows', 0, 'qty'], message: 'None is too few.' };
  const model = new Careful({ _id: '2', data: { name: '', rows: [{ qty: 0 }] } });
  await expect(model.save()).rejects.toMatchObject({ issues: [{ code: 'required' }, custom] });
  expect(refusal(() => model.transformDocumentToRecord())).toEqual(['required name', 'custom rows.0.qty']);
  await expect(Careful.updateById('1', { rows: [{ qty: 0 }] }, { changesOnly: true })).rejects.toMatchObject({
    issues: [custom],
  });
  await Careful.updateById('1', { rows: [{ qty: 6 }] }, { changesOnly: true });
  expect([await stored('1'), await stored('2')]).toEqual(['^6', 'none']);
});

test('a validate that is asynchronous is awaited, and one that gives something else is refused', async () => {
  const { Base } = setUp();
  const save = (result: unknown): Promise<unknown> =>
    Object.assign(new Base({ _id: '2', data: { name: 'Ann' } }), { validate: () => result }).save();
  await expect(save(Promise.resolve(new Map([['name', ['Taken.']]])))).rejects.toThrow('Taken.');
  await expect(save({ name: ['Taken.'] })).rejects.toThrow('must give a Map');
});

test("save heeds a subclass's record and foreign keys", async () => {
  const { Base, stored } = setUp();
  class Stamped extends Base {
    override transformDocumentToRecord(): MvRecord {
      return Object.assign(super.transformDocumentToRecord(), { 2: 'stamp' });
    }
    override buildForeignKeyDefinitions(): ForeignKeyRequirement[] {
      return [{ filename: ['NAMES'], entityName: 'name', entityIds: [this.name] }];
    }
  }
  await expect(Stamped.updateById('1', { name: 'Bea' })).rejects.toThrow('No name has the id "Bea".');
  await Stamped.updateById('1', { name: 'Ann' });
  expect(await stored('1')).toBe('Ann^5^stamp');
});

test('a log shows the id and the version, and no encrypted value', () => {
  const secret = { ...text(2), encrypted: true } as const;
  const cards = new Schema({ name: text(1), pin: secret, old: [{ pin: { ...secret, path: 3 } }] }, nonceCipher());
  class Card extends compileModel(memoryStore(), cards, 'F') {}
  const card = new Card({ _id: '1', data: { name: 'Ann', pin: 'hunter2', old: [{ pin: 'hunter2' }, {}] } });
  const expected =
    "Card { _id: '1', __v: null, name: 'Ann', pin: '[encrypted]', old: [ { pin: '[encrypted]' }, { pin: null } ] }";
  for (const shown of [card, new Proxy(card, {})]) expect(inspect(shown, { breakLength: Infinity })).toBe(expected);
  expect(inspect(Object.assign(card, { old: 'hunter2' }), { showHidden: true })).not.toContain('hunter2');
});

test('a field that an override sets on the way is checked like any other', async () => {
  const { Base, stored } = setUp();
  class Named extends Base {
    override transformDocumentToRecord(): MvRecord {
      this.name ||= 'Ann';
      return super.transformDocumentToRecord();
    }
  }
  await Named.updateById('1', {});
  expect(await stored('1')).toBe('Ann^5');
});

test('a subclass that would lose what was read or given is refused', async () => {
  const { Base, stored } = setUp();
  class Redeclared extends Base {
    override name = undefined as never;
  }
  class Deaf extends Base {
    constructor() {
      super({ _id: '9', data: { name: 'Ann' } });
    }
  }
  await expect(Redeclared.updateById('1', { name: 'Ann' })).rejects.toThrow(/Field 'name'.*'declare'/);
  await expect(new Redeclared({ _id: '2', data: { name: 'Ann' } }).save()).rejects.toThrow(/Field 'name'.*'declare'/);
  await expect(Deaf.findById('1')).rejects.toThrow('must pass its options on');
  expect(await stored('1')).toBe('^5');
});
