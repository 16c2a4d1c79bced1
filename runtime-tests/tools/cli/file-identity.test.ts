import { statSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { isSameFile } from '../../../src/tools/cli/output/file-identity.js';
import { workspace } from './run.js';

vi.mock('node:fs', { spy: true });

/** Has the next files that are looked up bear these numbers, rounded as Node rounds them unless it is asked for bigints. */
function numberFiles(...numbers: bigint[]): void {
  for (const ino of numbers)
    vi.mocked(statSync).mockImplementationOnce(
      (_, options) => ({ isFile: () => true, dev: 1, ino: options?.bigint ? ino : Number(ino) }) as never,
    );
}

test('files whose numbers differ only beyond 53 bits are two files', () => {
  numberFiles(2n ** 60n, 2n ** 60n + 1n, 2n ** 60n, 2n ** 60n);
  expect([isSameFile('a', 'b'), isSameFile('a', 'A')]).toEqual([false, true]);
});

test('on a drive that numbers no file, the real paths decide', () => {
  const { folder, file } = workspace();
  const first = file('a', '');
  const second = file('b', '');
  numberFiles(0n, 0n, 0n, 0n);
  expect([isSameFile(first, second), isSameFile(first, `${folder}/./a`)]).toEqual([false, true]);
});
