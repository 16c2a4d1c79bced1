import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toT24Xml } from '../../../src/t24.js';
import { mv } from '../../support/records.js';
import { jsonLines, moduleOf, run, workspace } from './run.js';

const routine = `SUBROUTINE BOX.FIELDS
CALL Table.addField("MADE", T24_Date, "", "")
CALL Table.addField("XX<PART", T24_String, "", "")
CALL Table.addAmountField("XX>COST", "", "", "")
END`;
const selection = '@ID]MADE]LOCAL.REF^D]D]D^0]1]2^IN2A]IN2D]IN2A^^^^^^S]S]M^^^^^FEE^I^LOCAL.REF<1,2>^IN2AMT';
const lines = selection.replaceAll('^', '\n');
const row = toT24Xml({ _id: 'BOX', record: selection.split('^').map((text) => text.split(']')) });

test('a routine names its module, and reads records', async () => {
  const { file } = workspace();
  expect((await run(['generate', file('any', routine)])).out).toMatch(/const box .*YYYYMMDD.*partRows/s);
  expect(
    (await run(['decode', file('r', jsonLines({ 1: '20220520^a^1.50' })), '--dictionary', file('any', routine)])).out,
  ).toBe('{"_id":"1","made":"2022-05-20","partRows":[{"part":"a","cost":1.5}]}\n');
  expect((await run(['generate', file('i', 'EQU A TO 1 ;* See Table.addField')])).out).toContain('a: {');
});

test.each<[string, string | Buffer, ...string[]]>([
  ['JSON Lines', jsonLines({ BOX: selection })],
  ['XML', row],
  ['one of several', jsonLines({ LID: selection.replace('FEE', 'TIP'), BOX: selection }), '--layout', 'box'],
  ['a file with Unicode marks', lines.replaceAll(']', '\uf8fd')],
  ['a file of bytes', Buffer.from(mv(lines), 'latin1')],
])('STANDARD.SELECTION as %s', async (_, content, ...more) => {
  const { out, err } = await run(['generate', workspace().file('BOX', content), ...more]);
  expect([out, err]).toEqual([expect.stringMatching(/const box .*YYYYMMDD.*fee: \{ type: 'number', path: '2.2'/s), '']);
});

test('several selections need --layout', async () => {
  const { err } = await run(['generate', workspace().file('s', jsonLines({ BOX: selection, LID: selection }))]);
  expect(err).toMatch(/BOX, LID\. Choose one.*--layout/);
});

test('--all takes the layout that says most, and leaves records that have such a name', async () => {
  const { folder, file } = workspace();
  const files = {
    'BOX.FIELDS.b': routine,
    'I_F.BOX': 'EQU MADE TO 1',
    'I_F.LID': 'EQU MADE TO 1',
    'F.STANDARD.SELECTION.jsonl': jsonLines({ BOX: selection, LID: selection }),
    'MY.FIELDS': jsonLines({ 1: 'a^b' }),
    'D_MY.FIELDS': jsonLines({ A: 'D^1' }),
  };
  for (const [name, content] of Object.entries(files)) file(`in/${name}`, content);
  const { status } = await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`]);
  const written = readdirSync(`${folder}/out`).map((name) => [
    name,
    /partRows|fee|attribute2/.exec(readFileSync(`${folder}/out/${name}`, 'utf8'))?.[0],
  ]);
  expect([status, Object.fromEntries(written)]).toEqual([
    0,
    { 'BOX.ts': 'partRows', 'LID.ts': 'fee', 'MY.FIELDS.ts': 'attribute2' },
  ]);
});

describe('diff', () => {
  async function changes(old: string, now: string, name = 'old'): Promise<string[]> {
    const { file } = workspace();
    const { out } = await run(['diff', file(name, old), file('new', now), '--json']);
    const report = JSON.parse(out) as { changes: Record<'severity' | 'code' | 'field', string>[] };
    return report.changes.map(({ severity, code, field }) => `${severity} ${code} ${field}`);
  }
  const selected = (text: string): string => jsonLines({ BOX: text });

  test.each([
    [routine, routine, []],
    [routine, routine.replace('T24_Date', 'T24_String'), ['data conversion_changed made']],
    [routine, routine.replace('"MADE"', '"XX.MADE"'), ['data depth_changed made']],
    [
      routine,
      routine.replace('CALL Table.addAm', 'CALL Table.addReservedField("XX-R")\n$&'),
      ['data association_unmapped partRows', 'data path_changed partRows.cost'],
    ],
    [selected(selection), selected(selection), []],
    [selected(selection), selected(selection.replace('1,2>', '1,3>')), ['data path_changed fee']],
  ])('of two layouts, case %#', async (old, now, expected) => {
    expect(await changes(old, now)).toEqual(expected);
  });

  test('pairs fields that name no item by their names', async () => {
    const lineItems = [{ part: { type: 'string', path: 3 }, cost: { type: 'number', path: 3 } }];
    const module = moduleOf({ box: { made: { type: 'ISOCalendarDate', path: 1 }, lineItems } });
    expect(await changes(module, routine, 'box.ts')).toEqual([
      'data conversion_changed lineItems.cost',
      'data path_changed lineItems.part',
      'data conversion_changed made',
    ]);
  });
});

test.each([
  ['COMMON /BOX/ A, B,\n  C, D\n', 'is BASIC that gives no attribute a name'],
  ['* Shared, by all\nCOM A, B\nCOM C, D\n', 'is BASIC that gives no attribute a name'],
  ['COMMON,NAME\n1,2\n', 'is CSV'],
])('%j %s', async (content, cause) => {
  expect((await run(['generate', workspace().file('i', content)])).err).toContain(cause);
});

test('an include over the limit is told so', async () => {
  const comments = new Array<Buffer>(70).fill(Buffer.from(`*${'x'.repeat(1_000_000)}\n`));
  expect((await run(['generate', '-'], [Buffer.from('EQU A TO 1\n'), ...comments])).err).toContain(
    'larger than the limit of 64 MiB',
  );
});

test.each([
  ['* Caf\xe9', false],
  ['CALL Table.addOptionsField("A", "CAF\xc9_TEA", "", "")', true],
])('bytes that are not UTF-8 in %j get a note: %s', async (line, isNoted) => {
  const { err } = await run(['generate', '-'], [Buffer.from(`${line}\n${routine}`, 'latin1')]);
  expect(err.includes('Line 1 has bytes')).toBe(isNoted);
});

test('a routine may have only the audit fields', async () => {
  expect((await run(['generate', '-'], [Buffer.from('CALL Table.setAuditPosition')])).out).toContain('auditDateTime');
});
