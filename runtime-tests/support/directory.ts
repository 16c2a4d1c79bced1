import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { Schema, compileModel } from '../../src/index.js';
import { directoryStore, type DirectoryStoreOptions } from '../../src/node.js';
import { text } from './records.js';
import { scratchFolder } from './scratch.js';
import { full } from './stores.js';

const schema = new Schema({ name: text(1), notes: [text(2)] });

/** A store over a folder `F` that holds `files`, whose content is one character per byte. */
export function setUp(options: DirectoryStoreOptions = {}, files: Record<string, string> = {}) {
  const root = `${scratchFolder()}/root`;
  mkdirSync(`${root}/F`, { recursive: true });
  const store = full(directoryStore(root, options));
  const Model = compileModel(store, schema, 'F');
  const bytesOf = (name: string): string => readFileSync(`${root}/F/${name}`, 'latin1');

  function put(name: string, content: string): void {
    mkdirSync(dirname(`${root}/F/${name}`), { recursive: true });
    writeFileSync(`${root}/F/${name}`, content, 'latin1');
  }
  for (const [name, content] of Object.entries(files)) put(name, content);

  const warnings: unknown[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((warning) => void warnings.push(warning));
  onTestFinished(() => {
    spy.mockRestore();
  });

  return {
    root,
    store,
    Model,
    put,
    bytesOf,
    warnings,
    ids: async () => (await Model.find()).map(({ _id }) => _id),
    edit: async (id: string, change: { name?: string; notes?: string[] }) =>
      Object.assign((await Model.findById(id)) ?? expect.unreachable(), change).save(),
    onDisk: () =>
      Object.fromEntries(
        readdirSync(`${root}/F`, { recursive: true, encoding: 'utf8' })
          .filter((name) => statSync(`${root}/F/${name}`).isFile())
          .map((name) => [name.replaceAll(sep, '/'), bytesOf(name)]),
      ),
  };
}

/** Arguments for a Node process that runs `body` with `store` over the same root. */
export const child = (root: string, body: string): string[] => [
  '--input-type=module',
  '-e',
  `import { RecordVersionError } from 'mvschema'; import { directoryStore } from 'mvschema/node'; const store = directoryStore(${JSON.stringify(root)}); ${body}`,
];

/** Has the store follow another system's rules until the test ends. The file system stays what it is. */
export function pretendPlatform(platform: NodeJS.Platform): void {
  const real = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: real }));
}

export const systemError = (code: string): Error => Object.assign(new Error(code), { code });
