// As much of a QM server as the driver uses, with the habits that a driver must guard against: it cuts ids,
// takes locks as advice, keeps the lock of a missing record, and answers a bad sentence with an empty list.
// Text is one character per byte.

export interface FakeFile {
  readonly records: Map<string, string>;
  isDirectory?: boolean;
  ignoresCase?: boolean;
  /** Changes what is written. */
  trigger?: (record: string) => string;
  /** Gives a trigger's reason to refuse a write, or for `null` a delete. */
  refusal?: (record: string | null) => string | undefined;
  /** Whether `refusal` comes only after the change, as from a POST.WRITE trigger. */
  refusesLate?: boolean;
}

export type FakeAnswer = [result: number, status: number, body?: string];

export interface FakeDatabase {
  readonly files: Map<string, FakeFile>;
  /** The holder of each lock, by `FILE id`. */
  readonly locks: Map<string, unknown>;
  maxIdLength: number;
  /** NUMLOCKS. */
  lockTableSize: number;
  /** The catalogue. A subroutine changes its arguments in place. `common` is its connection's named COMMON. */
  readonly subroutines: Map<string, (args: string[], common: Map<string, string>) => void>;
}

export const password = 'hunter2-secret';
const done: FakeAnswer = [0, 0];

function readCall(body: string): [name: string, args: string[]] {
  const bytes = Buffer.from(body, 'latin1');
  const nameLength = bytes.readInt16LE();
  const args: string[] = [];
  for (let at = 4 + nameLength + (nameLength % 2); at < bytes.length;) {
    const length = bytes.readInt32LE(at);
    args.push(body.slice(at + 4, at + 4 + length));
    at += 4 + length + (length % 2);
  }
  return [body.slice(2, 2 + nameLength), args];
}

function assigned(value: string, index: number): string {
  const header = Buffer.alloc(6);
  header.writeInt16LE(index + 1);
  header.writeInt32LE(value.length, 2);
  return header.toString('latin1') + value + ' '.repeat(value.length % 2);
}

/** Catalogues what basic/MVSCHEMA.WRITE.ALL does. */
export function catalogueWriteAll({ files, subroutines }: FakeDatabase): void {
  subroutines.set('MVSCHEMA.WRITE.ALL', (args) => {
    const [, names = [], , ids = [], lengths = []] = args.map((list) => list.split('\xfe'));
    let start = 0;
    const writes = names.map((name, index) => ({
      file: files.get(name) as FakeFile,
      id: String(ids[index]),
      record: String(args[5]).slice(start, (start += Number(lengths[index]))),
    }));
    for (const [index, { file, record }] of writes.entries()) {
      const reason = file.refusal?.(record);
      if (reason === undefined) continue;
      args.splice(6, 3, 'TRIGGER', String(index + 1), reason);
      return;
    }
    for (const { file, id, record } of writes) file.records.set(id, (file.trigger ?? String)(record));
    args[6] = 'DONE';
  });
}

/** One connection's process. It is itself the holder of its locks. */
export function fakeEngine(database: FakeDatabase): (message: number, body: string) => FakeAnswer {
  const { files, locks } = database;
  const handles: (string | undefined)[] = [undefined];
  const common = new Map<string, string>();
  let list: string[] = [];
  let triggerReturnCode = '0';

  function call(body: string): FakeAnswer {
    const [name, args] = readCall(body);
    const subroutine = database.subroutines.get(name);
    if (subroutine === undefined) return [1, 0, `00000D06: Unable to load '${name}' object code in $VBSRVR`];
    subroutine(args, common);
    return [0, 1004, args.map(assigned).join('')];
  }

  function execute(sentence: string): FakeAnswer {
    if (sentence.startsWith('OPTION ')) return done;
    if (sentence === 'DISPLAY <<SYSTEM(1007)>>') return [0, 0, '0'];
    if (sentence === 'CLEARSELECT ALL\xfeDISPLAY <<SYSTEM(1007)>>') {
      list = [];
      return [0, 0, 'Cleared all numbered select lists\xfe0'];
    }
    if (sentence === 'CONFIG') return [0, 0, `NUMFILES  80\xfeNUMLOCKS  ${database.lockTableSize}\xfeNUMUSERS  20`];
    if (sentence.includes('@TRIGGER.RETURN.CODE')) {
      list = [Buffer.from(triggerReturnCode, 'latin1').toString('hex').toUpperCase()];
      return [0, 1, 'Sample of 1 record(s) selected to list 0'];
    }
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
    const lock = `${name} ${id}`;
    const record = file.records.get(id);
    const isLocked = locks.has(lock) && locks.get(lock) !== answer;
    if (message === 37) return [0, 0, [...file.records.keys()].join('\xfe')];
    if (message === 40) {
      const info = {
        2: `/${name}`,
        3: file.isDirectory ? '4' : '3',
        1002: (file.trigger ?? file.refusal) ? 'T' : '',
        1008: file.ignoresCase ? '1' : '0',
      };
      return [0, 0, info[Buffer.from(body, 'latin1').readInt32LE() as keyof typeof info]];
    }
    if (id === '' || id.length > database.maxIdLength) return [message === 6 || message === 9 ? 2 : 1, 3000];
    if (message === 34) return [0, 0, isLocked ? '\xfe\xff\xff\xff' : '\0\0\0\0'];
    if (message === 9 && isLocked) return [4, 15];
    if (message === 9 && !locks.has(lock) && locks.size >= database.lockTableSize) return [4, 1];
    if (message === 9) locks.set(lock, answer);
    if (message === 6 || message === 9) {
      if (file.isDirectory && /[^ -~]/.test(id)) return [0, 3000];
      return record === undefined ? [2, 3006] : [0, 0, record];
    }
    if (message === 16 || message === 18) {
      const written = message === 16 ? body.slice(2 + idLength) : null;
      const reason = file.refusal?.(written);
      if (reason === undefined || file.refusesLate) {
        if (written === null) file.records.delete(id);
        else file.records.set(id, (file.trigger ?? String)(written));
      }
      triggerReturnCode = reason ?? '0';
      if (reason !== undefined) return [1, 3022];
    }
    if (!isLocked) locks.delete(lock);
    return done;
  }

  function answer(message: number, body: string): FakeAnswer {
    if (message === 24) return body.includes(password) ? done : [1, 0, 'Invalid username or password'];
    if (message === 3) return body === 'SHOP' ? [0, 3006] : [3, 0];
    if (message === 2) return [0, 0, 'Unable to change to directory'];
    if (message === 4) return files.has(body) ? [0, 0, String.fromCharCode(handles.push(body) - 1, 0)] : [2, 3007];
    if (message === 20) return call(body);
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
