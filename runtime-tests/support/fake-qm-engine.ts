// As much of a QM server as the driver uses, with the habits that a driver must guard against: it cuts ids,
// takes locks as advice, keeps the lock of a missing record, and answers a bad sentence with an empty list.
// Text is one character per byte.

export interface FakeFile {
  readonly records: Map<string, string>;
  isDirectory?: boolean;
  ignoresCase?: boolean;
  /** Changes what is written. */
  trigger?: (record: string) => string;
}

export type FakeAnswer = [result: number, status: number, body?: string];

export interface FakeDatabase {
  readonly files: Map<string, FakeFile>;
  /** The holder of each lock, by `FILE id`. */
  readonly locks: Map<string, unknown>;
  maxIdLength: number;
}

export const password = 'hunter2-secret';
const done: FakeAnswer = [0, 0];

/** One connection's process. It is itself the holder of its locks. */
export function fakeEngine(database: FakeDatabase): (message: number, body: string) => FakeAnswer {
  const { files, locks } = database;
  const handles: (string | undefined)[] = [undefined];
  let list: string[] = [];

  function execute(sentence: string): FakeAnswer {
    if (sentence.startsWith('OPTION ')) return done;
    if (sentence === 'DISPLAY <<SYSTEM(1007)>>') return [0, 0, '0'];
    const [, name = '', order] = /^select (\S+)( by\.dsnd @ID)?$/.exec(sentence) ?? [];
    const file = files.get(name);
    if (file === undefined) return [0, -1, 'NOPE is not a field name or expression'];
    list = [...file.records.keys()].filter((id) => list.length === 0 || list.includes(id));
    if (order !== undefined) list.sort().reverse();
    return [0, list.length];
  }

  function aboutFile(message: number, name: string, file: FakeFile, body: string): FakeAnswer {
    const idLength = message === 16 ? body.charCodeAt(0) : 99;
    const given = (message === 16 ? body.slice(2) : body).slice(0, idLength);
    const id = file.ignoresCase ? given.toUpperCase() : given;
    const [lock, record] = [`${name} ${id}`, file.records.get(id)];
    const isLocked = locks.has(lock) && locks.get(lock) !== answer;
    if (message === 37) return [0, 0, [...file.records.keys()].join('\xfe')];
    if (message === 40) {
      const info = {
        2: `/${name}`,
        3: file.isDirectory ? '4' : '3',
        1002: file.trigger ? 'T' : '',
        1008: file.ignoresCase ? '1' : '0',
      };
      return [0, 0, info[Buffer.from(body, 'latin1').readInt32LE() as keyof typeof info]];
    }
    if (id === '' || id.length > database.maxIdLength) return [message === 6 || message === 9 ? 2 : 1, 3000];
    if (message === 34) return [0, 0, isLocked ? '\xfe\xff\xff\xff' : '\0\0\0\0'];
    if (message === 9 && isLocked) return [4, 15];
    if (message === 9) locks.set(lock, answer);
    if (message === 6 || message === 9) {
      if (file.isDirectory && /[^ -~]/.test(id)) return [0, 3000];
      return record === undefined ? [2, 3006] : [0, 0, record];
    }
    if (message === 16) file.records.set(id, (file.trigger ?? String)(body.slice(2 + idLength)));
    if (message === 18) file.records.delete(id);
    if (!isLocked) locks.delete(lock);
    return done;
  }

  function answer(message: number, body: string): FakeAnswer {
    if (message === 24) return body.includes(password) ? done : [1, 0, 'Invalid username or password'];
    if (message === 3) return body === 'SHOP' ? [0, 3006] : [3, 0];
    if (message === 2) return [0, 0, 'Unable to change to directory'];
    if (message === 4) return files.has(body) ? [0, 0, String.fromCharCode(handles.push(body) - 1, 0)] : [2, 3007];
    if (message === 21) return execute(body);
    if (message === 13 || message === 14) return [0, 0, list.splice(0).join('\xfe')];
    if ([1, 23, 25].includes(message)) return done;
    if (message === 15 && body === '\0\0') {
      for (const [lock, holder] of locks) if (holder === answer) locks.delete(lock);
      return done;
    }
    const name = handles[body.charCodeAt(0)] ?? '';
    const file = files.get(name);
    if (file === undefined) return [3, 0];
    if (message !== 5) return aboutFile(message, name, file, body.slice(2));
    handles[body.charCodeAt(0)] = undefined;
    return done;
  }
  return answer;
}
