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
