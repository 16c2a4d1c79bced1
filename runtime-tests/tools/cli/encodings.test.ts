import { expect, test } from 'vitest';
import { jsonLines, run, workspace } from './run.js';

test.each([
  ['windows-1250', 'Łą'],
  ['ISO-8859-2', 'Łš'],
  ['koi8-r', 'ё╧'],
  ['CP1252', '£¹'],
  ['latin-1', '£¹'],
])('--encoding %s reads a directory file', async (encoding, name) => {
  const { folder, file } = workspace();
  file('F/1', Buffer.from([0xa3, 0xb9, 0x0a]));
  const dictionary = file('d', jsonLines({ NAME: 'D^1' }));
  const { out } = await run(['decode', `${folder}/F`, '--dictionary', dictionary, '--encoding', encoding]);
  expect(JSON.parse(out)).toEqual({ _id: '1', name });
});
