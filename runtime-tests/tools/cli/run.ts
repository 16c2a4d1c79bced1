import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { main } from '../../../src/tools/cli/main.js';
import { mv } from '../../support/records.js';
import { scratchFolder } from '../../support/scratch.js';

/** Runs the command line in this process. */
export async function run(
  args: string[],
  input: Iterable<Buffer> = [],
  isTTY = false,
): Promise<{ status: number; out: string; err: string }> {
  const output = { out: '', err: '' };
  const sink = (name: 'out' | 'err'): Writable =>
    new Writable({
      write(chunk: Buffer, _, done) {
        output[name] += chunk.toString();
        done();
      },
    });
  const status = await main(args, {
    stdin: Readable.from(input),
    stdout: sink('out'),
    stderr: Object.assign(sink('err'), { isTTY }),
  });
  return { status, ...output };
}

export const jsonLines = (items: Record<string, string>): string =>
  Object.entries(items)
    .map(([_id, record]) => `${JSON.stringify({ _id, record: mv(record) })}\n`)
    .join('');

/** A folder for one test. `file` writes into it, and gives the path. */
export function workspace(): { folder: string; file: (name: string, content: string | Buffer) => string } {
  const folder = scratchFolder();
  return {
    folder,
    file(name, content) {
      mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
      writeFileSync(`${folder}/${name}`, content);
      return `${folder}/${name}`;
    },
  };
}

/** The source of a module that exports a schema for each definition. */
export const moduleOf = (definitions: Record<string, object>): string =>
  Object.entries(definitions).reduce(
    (source, [name, definition]) =>
      `${source}export ${name === 'default' ? name : `const ${name} =`} new Schema(${JSON.stringify(definition)});\n`,
    "import { Schema } from 'mvschema';\n",
  );
