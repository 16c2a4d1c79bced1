import { createHash } from 'node:crypto';
import { setImmediate as turn } from 'node:timers/promises';
import type { ForeignKeyRequirement } from '../../src/index.js';
import type { MvomConnection } from '../../src/mvom.js';

interface Input {
  filename: string;
  id: string;
  ids: string[];
  __v: string | null;
  record: string;
  foreignKeyDefinitions: ForeignKeyRequirement[];
  queryCommand: string;
  projection: number[] | null;
  skip?: number;
  limit?: number;
}

/** Not the default marks, so that a store which assumed those would fail. */
export const serverMarks = { rm: '\uf8ff', am: '\uf8fe', vm: '\uf8fd', svm: '\uf8fc' };

export const mvomError = (name: string, message = name, more = {}): Error =>
  Object.assign(new Error(message), { name, source: 'mvom' }, more);

/** A connection that answers as MVOM's server does. `records` and `locks` are keyed by `FILE id`. */
export function fakeMvom(initial: Record<string, string> = {}) {
  const records = new Map(Object.entries(initial));
  const locks = new Set<string>();
  const calls: { name: string; input: object; setup: unknown }[] = [];

  function documentOf(filename: string, _id: string) {
    const record = records.get(`${filename} ${_id}`);
    if (record === undefined) return null;
    return { _id, __v: record === '' ? null : createHash('md5').update(record).digest('hex'), record };
  }

  function lock({ filename, id }: Input): string {
    if (locks.has(`${filename} ${id}`)) throw mvomError('RecordLockedError');
    return `${filename} ${id}`;
  }

  const subroutines: Record<string, (input: Input) => unknown> = {
    getServerInfo: () => ({ delimiters: serverMarks, limits: { maxSort: 20, maxWith: 512, maxSentenceLength: 9247 } }),
    findById: ({ filename, id }) => ({ result: documentOf(filename, id) }),
    findByIds({ filename, ids }) {
      if (ids.length === 0) throw mvomError('DbServerError', 'Malformed input');
      return { result: ids.map((id) => documentOf(filename, id)) };
    },
    find({ filename, queryCommand, projection, skip = 0, limit = Infinity }) {
      if (queryCommand.includes('NO.SUCH')) throw mvomError('DbServerError', 'Query failed');
      const ids = [...records.keys()].flatMap((key) => key.split(`${filename} `)[1] ?? []).sort();
      if (queryCommand.includes('by.dsnd')) ids.reverse();
      const documents = ids
        .slice(skip, skip + limit)
        .map((id) => ({ ...documentOf(filename, id), ...(projection && { record: '' }) }));
      return { count: ids.length, documents };
    },
    save(input) {
      const key = lock(input);
      if ((documentOf(input.filename, input.id)?.__v ?? '') !== (input.__v ?? ''))
        throw mvomError('RecordVersionError');
      const missing = input.foreignKeyDefinitions.flatMap(({ filename, entityName, entityIds }) => {
        const entityId = entityIds.find((id) => !filename.some((file) => documentOf(file, id)));
        return entityId === undefined ? [] : { entityName, entityId };
      });
      if (missing.length > 0) throw mvomError('ForeignKeyValidationError', '', { foreignKeyValidationErrors: missing });
      records.set(key, input.record);
      return { result: documentOf(input.filename, input.id) };
    },
    deleteById(input) {
      const result = documentOf(input.filename, input.id);
      records.delete(lock(input));
      return { result };
    },
    checkForRecordLockById: ({ filename, id }) => ({ result: locks.has(`${filename} ${id}`) ? -2 : 0 }),
  };

  const connection: MvomConnection = {
    async executeDbSubroutine(name, input, setup) {
      calls.push({ name, input, setup });
      await turn();
      return subroutines[name]?.(input as Input);
    },
  };
  return { connection, records, locks, calls, subroutines };
}
