import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jsonLines, run, workspace } from './run.js';

const routineOf = (application: string): string =>
  `SUBROUTINE ${application}.FIELDS\nCALL Table.addField("NOTE", T24_String, "", "")\nEND\n`;
const refusal = (pattern: RegExp): object => ({ status: 2, out: '', err: expect.stringMatching(pattern) as unknown });

describe('a source folder', () => {
  test.each([
    ['BOX', 'BOX', 'SUBROUTINE BOX'],
    ['BOX', 'BOX.b', '* A box, with a lid\n/*\n a, b\n*/\n$PACKAGE EB.Boxes\nSUBROUTINE BOX'],
    ['BOX', 'BOX.txt', '\ufeff  $INSERT I_COMMON\r\nEQU SIZE TO 1'],
    ['RATE.TABLE', 'RATE.TABLE', 'SUBROUTINE RATE.TABLE'],
    ['RATE.DATA', 'RATE.DATA', 'SUBROUTINE RATE.DATA'],
  ])('gives %s its module, whose template %s is neither a sample nor a layout', async (application, name, start) => {
    const { folder, file } = workspace();
    const routine = file(`BP/${application}.FIELDS`, routineOf(application));
    file(`BP/${name}`, `${start}\nTable.name = "${application}"\nEND\n`);
    const { status, err } = await run(['generate', `${folder}/BP`, '--all', '--out', `${folder}/out`]);
    expect([status, err]).toEqual([0, `Wrote 1 module to ${folder}/out, 0 of them with a sample.\n`]);
    expect(readFileSync(`${folder}/out/${application}.ts`, 'utf8')).toBe((await run(['generate', routine])).out);
  });

  test('keeps the records beside a template as the sample, and still reports a sample that is neither', async () => {
    const { folder, file } = workspace();
    for (const application of ['BOX', 'LID']) file(`BP/${application}.FIELDS`, routineOf(application));
    file('BP/BOX', 'SUBROUTINE BOX\nEND\n');
    file('BP/BOX.jsonl', jsonLines({ 1: 'SUBROUTINE X]b' }));
    file('BP/LID', 'id,note\n1,a\n');
    const { status, err } = await run(['generate', `${folder}/BP`, '--all', '--out', `${folder}/out`]);
    expect([status, readdirSync(`${folder}/out`)]).toEqual([1, ['BOX.ts']]);
    expect(err).toMatch(/No module for LID.*1 of them with a sample/s);
  });
});

test("T24's JSON files are refused by name, in a folder or alone", async () => {
  const { folder, file } = workspace();
  const content = JSON.stringify({ header: { id: '1', dsfApiType: 'BOX' }, body: { NOTE: 'x' } }, null, 2);
  const path = file('in/t24data.BOX!1.json', content);
  for (const input of [`${folder}/in`, path])
    expect(await run(['decode', input, '--dictionary', file('BOX.FIELDS', routineOf('BOX'))])).toEqual(
      refusal(/T24's JSON files.*Select XMLRECORD/),
    );
});

describe.each([
  ['Unicode', '\uf8fd', 'utf8'],
  ['Latin-1', '\xfd', 'latin1'],
] as const)('a package with %s marks', (_, mark, encoding) => {
  function setUp() {
    const { folder, file } = workspace();
    const lists = [['BOX', 'LID', 'BOX'].join(mark), ['1', '1', '2'].join(mark)];
    file('in/DL.D_TMNS000-BOXES', Buffer.from(`${'\n'.repeat(8)}${lists.join('\n')}\n`, encoding));
    file('in/REC00001', 'first\n');
    file('in/REC00002', 'a\nb\nc\n');
    file('in/REC00003', 'third\n');
    return { records: `${folder}/in`, routine: file('BOX.FIELDS', routineOf('BOX')) };
  }

  test('is refused if it mixes applications, with the records of each', async () => {
    const { records, routine } = setUp();
    const mixed = refusal(/mixes applications: BOX \(REC00001, REC00003\), LID \(REC00002\)\. Copy the records/);
    expect(await run(['generate', routine, '--sample', records])).toEqual(mixed);
    expect(await run(['check', records, '--dictionary', routine])).toEqual(mixed);
  });

  test('is read without its list if it has one application', async () => {
    const { records, routine } = setUp();
    rmSync(`${records}/REC00002`);
    expect(await run(['decode', records, '--dictionary', routine])).toEqual({
      status: 0,
      out: '{"_id":"REC00001","note":"first"}\n{"_id":"REC00003","note":"third"}\n',
      err: expect.stringContaining('Passed over DL.D_TMNS000-BOXES') as unknown,
    });
  });
});

test('an AA property class is refused by name', async () => {
  const routine = `SUBROUTINE AA.BOX.FIELDS(OUT.ASSOC, OUT.F, OUT.N, OUT.T)
Z = 1
OUT.ASSOC<Z> = "" ; OUT.F<Z> = "SIZE" ; OUT.N<Z> = "4" ; OUT.T<Z> = "A"
RETURN`;
  expect(await run(['generate', workspace().file('AA.BOX.FIELDS', routine)])).toEqual(
    refusal(/an AA property class.*STANDARD\.SELECTION/),
  );
});
