import { expect, test } from 'vitest';
import { jsonLines, run, workspace } from '../cli/run.js';
import { imported, times } from './items.js';

const numbered = (count: number, item: (number: number) => string, stem = 'N'): Record<string, string> =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${stem}${index + 1}`, item(index + 1)]));

test('notes that may need action come first and name every field, and the rest are cut short', () => {
  const items = { ...numbered(20, (at) => `D^${at}^MD2P^^^S`), ...numbered(20, (at) => `D^${at}^^^^S`, 'SAME') };
  expect(imported(items).notes).toEqual([
    expect.stringMatching(/^(N\d+, ){19}N20: its conversion lets a stored point/),
    expect.stringMatching(/^N1, .* and 8 more: each stands for the other names/),
  ]);
});

test('pairs with too little to go by share one note', () => {
  const { notes } = imported(
    numbered(30, (at) => `D^${at}^^^^M`),
    times(30, 'a]b').join('^'),
  );
  expect(notes).toEqual([expect.stringMatching(/^N1 and N2 \(in 1 of the 1 record\), .* more: .*too little to go by/)]);
});

test('--all says once what holds for many files, after what may need action', async () => {
  const { folder, file } = workspace();
  for (const name of 'ABCDE') file(`in/I_F.${name}`, `EQU ${name}.X TO 1, ${name}.Y TO 2`);
  file('in/Z.dict', jsonLines({ X: 'D^1', BAD: 'D^x' }));
  const { err } = await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`]);
  expect(err.split('\n').slice(0, 3)).toEqual([
    expect.stringMatching(/^note: Z: Skipped BAD/),
    expect.stringMatching(/^note: A, B, C, D, E: Equates give no types/),
    expect.stringMatching(/^note: Z: X: the dictionary does not say/),
  ]);
});

test('items that are skipped for one reason share a note, whatever stands in them', () => {
  const { notes } = imported({
    ...numbered(300, (at) => `Z^${at}`, '.F'),
    ...numbered(4, (at) => `SCREEN^Entry ${at}`, 'ENTRY'),
    FAR: 'D^99999999^^Far',
    NAME: 'D^1^^^^S',
  });
  expect(notes).toEqual([
    expect.stringMatching(
      /^Skipped 300 items \(\.F1, .* and 288 more\): for each, its type \("Z"\) is not that of a field\.$/,
    ),
    expect.stringMatching(
      /^Skipped 4 items \(ENTRY1, ENTRY2, ENTRY3, ENTRY4\): for each, its attribute number \("Entry 1", /,
    ),
    expect.stringMatching(/^Skipped FAR: its attribute number is over/),
  ]);
});

test('phrases that are skipped for one reason share a note', () => {
  const { notes } = imported({ A: 'D^1^^^^M', B: 'D^2^^^^M', ...numbered(4, () => 'PH^A B ID.SUPP', 'P') });
  expect(notes).toEqual([expect.stringMatching(/^Skipped P1, P2, P3, P4: no item names it/)]);
});

test('a D item whose conversion is digits gets a note, unless it is surely a pointer to a file', async () => {
  expect(imported({ QTY: 'D^3^2^^5R^S' }).notes).toEqual([
    expect.stringMatching(
      /^Skipped QTY: its conversion, "2", is a number, as in a pointer to a file\. If it is a field/,
    ),
  ]);
  expect(imported({ ORDERS: 'D^48213^7', NAME: 'A^1' }).notes.join()).not.toContain('ORDERS');

  const { file } = workspace();
  const pointerAlone = file('dict', jsonLines({ ORDERS: 'D^48213^7' }));
  expect((await run(['generate', pointerAlone, '--sample', file('data', jsonLines({ 1: 'a' }))])).status).toBe(0);
});
