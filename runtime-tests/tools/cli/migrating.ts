import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { memoryStore, type RecordStore } from '../../../src/index.js';
import { mv, show } from '../../support/records.js';
import { run, workspace } from './run.js';

export interface Outcome {
  status: number;
  err: string;
  written?: number;
  /** Each as `id reason`. */
  left?: string[];
  noted?: string[];
}

export const priceModule = (dbDecimals: number): string =>
  `import { Schema } from 'mvschema'; export default new Schema({ price: { type: 'number', path: 1, dbDecimals: ${dbDecimals} } });`;

/** A file F in memory whose prices get another decimal. Its versions are counted, or else follow from the content, as hashes do. */
export function migrating(records: Record<string, string>, versions: 'content' | 'count' = 'content') {
  const { folder, file } = workspace();
  const memory = memoryStore({
    F: Object.fromEntries(Object.entries(records).map(([id, record]) => [id, mv(record)])),
  });
  const current = async (id: string) => (await memory.read('F', [id]))[0];
  const put = async (id: string, record: string) => memory.write('F', id, mv(record), (await current(id))?.__v ?? null);
  const hooks = {
    /** Stands around each write of the migration. */
    onWrite: (_id: string, write: () => Promise<unknown>): Promise<unknown> => write(),
  };
  const store: RecordStore = {
    ...memory,
    read: async (name, ids) =>
      (await memory.read(name, ids)).map(
        (found) => found && (versions === 'count' ? found : { ...found, __v: found.record }),
      ),
    write: (name, id, record, version) =>
      hooks.onWrite(id, async () => {
        const found = await current(id);
        return memory.write(
          name,
          id,
          record,
          versions === 'content' && found?.record === version ? found.__v : version,
        );
      }) as never,
  };
  const key = randomUUID();
  Reflect.set(globalThis, key, store);
  onTestFinished(() => void Reflect.deleteProperty(globalThis, key));
  const modules = [file('old.ts', priceModule(2)), file('new.ts', priceModule(3))];
  const database = file('db.cjs', `module.exports = globalThis['${key}'];`);
  const journal = `${folder}/journal`;
  const command = (name = 'F'): string[] => ['migrate', ...modules, name, '--store', database];

  async function attempt(...more: string[]): Promise<Outcome> {
    const { status, out, err } = await run([...command(), '--json', ...more]);
    if (status === 2) return { status, err };
    const { left, noted, written } = JSON.parse(out) as Record<'left' | 'noted', { id: string; reason: string }[]> & {
      written: number;
    };
    const brief = (named: typeof left): string[] => named.map(({ id, reason }) => `${id} ${reason}`).sort();
    return { status, err, written, left: brief(left), noted: brief(noted) };
  }
  const write = (...more: string[]): Promise<Outcome> => attempt('--write', '--journal', journal, ...more);

  return {
    ...{ folder, file, journal, store, hooks, put, command, attempt, write },
    /** Runs until the write of a record, which is made or not. The journal is left as by a kill. */
    stopAt: async (id: string, isMade: boolean, ...more: string[]): Promise<Outcome> => {
      const { onWrite } = hooks;
      hooks.onWrite = async (other, make) => {
        if (other !== id) return make();
        if (isMade) await make();
        throw new Error('stopped');
      };
      return write(...more).finally(() => (hooks.onWrite = onWrite));
    },
    contents: async (): Promise<Record<string, string>> => {
      const all: Record<string, string> = {};
      for await (const { _id, record } of memory.scan('F')) all[_id] = show(record);
      return all;
    },
  };
}

export const outcome = (status: number, written: number, left: string[] = [], noted: string[] = []): Outcome => ({
  status,
  err: '',
  written,
  left,
  noted,
});
