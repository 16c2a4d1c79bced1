// The scratch account: its commands, files and BASIC programs.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { unicodeDelimiters } from 'mvschema';
import { qmStore } from 'mvschema/qm';

export const { MVSCHEMA_QM: command, MVSCHEMA_QM_ACCOUNT: account } = process.env;
const { am, vm, svm } = unicodeDelimiters;
const programs = 'MVSCHEMA.BP';
const argumentsFor = (sentence) => ['-quiet', `-a${account}`, sentence];

/** Turns `^`, `]` and `|` into marks. */
export const mv = (text) => text.replaceAll('^', am).replaceAll(']', vm).replaceAll('|', svm);

/** Runs a QM command, and gives what it printed. */
export function execute(sentence) {
  const options = { encoding: 'latin1', stdio: ['ignore', 'pipe', 'pipe'], timeout: 60_000 };
  const { error, stdout, stderr } = spawnSync(command, argumentsFor(sentence), options);
  if (error) throw error;
  return stdout + stderr;
}

export async function withStore(options, use) {
  const store = await qmStore({ command, account, ...options });
  try {
    return await use(store);
  } finally {
    await store.close();
  }
}

/** Creates a file if it is not there, and empties it. */
export function emptyFile(name, type = '') {
  execute(`CREATE.FILE ${name} ${type}`);
  execute(`CLEAR.FILE DATA ${name}`);
  return name;
}

export async function put(store, file, records) {
  for (const [id, record] of Object.entries(records)) {
    const [stored] = await store.read(file, [id]);
    await store.write(file, id, record, stored?.__v ?? null);
  }
}

/** Gives the account this LOGIN paragraph until `run` settles. */
export function withLogin(paragraph, run) {
  return withStore({}, async (store) => {
    const [login] = await store.read('VOC', ['LOGIN']);
    await put(store, 'VOC', { LOGIN: mv(paragraph) });
    try {
      return await run();
    } finally {
      await (login ? put(store, 'VOC', { LOGIN: login.record }) : store.delete('VOC', 'LOGIN'));
    }
  });
}

export async function compile(name, source) {
  execute(`CREATE.FILE ${programs} DIRECTORY`);
  await withStore({}, (store) => put(store, programs, { [name]: source.replaceAll('\n', am) }));
  assert.match(execute(`BASIC ${programs} ${name}`), /with no errors/);
}

export function catalogue(name) {
  execute(`CATALOGUE ${programs} ${name} LOCAL`);
}

/** Compiles and catalogues the subroutine `MVSCHEMA.name`. */
export async function define(name, parameters, body) {
  await compile(`MVSCHEMA.${name}`, `SUBROUTINE S(${parameters})\n${body}\nRETURN\nEND`);
  catalogue(`MVSCHEMA.${name}`);
}

/** A number of QM's configuration, such as NUMLOCKS. */
export const setting = (name) => Number(new RegExp(`${name} +(\\d+)`).exec(execute('CONFIG'))[1]);

/** Starts a process that prints READY and then waits for a line. Gives a function that lets it go on to its end. */
export async function startPaused(program, programArguments) {
  const child = spawn(program, programArguments, { stdio: ['pipe', 'pipe', 'inherit'], timeout: 120_000 });
  const closed = once(child, 'close');
  let output = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => (output += chunk).includes('READY') && resolve());
    closed.then(() => reject(new Error(`${programArguments.join(' ')} ended early: ${output}`)), reject);
  });
  return async () => {
    // QM takes a socket for a terminal, where a line ends in a carriage return.
    child.stdin.write('\r');
    const [status] = await closed;
    assert.ok(status === 0 && !child.killed, `${programArguments.join(' ')} failed or timed out: ${output}`);
    return output;
  };
}

export const startProgram = (name) => startPaused(command, argumentsFor(`RUN ${programs} ${name}`));

/** Holds a record's lock in a BASIC program until `run` settles. */
export async function whileLocked(file, id, run) {
  await compile('HOLD', `OPEN '${file}' TO F ELSE STOP\nREADU R FROM F, '${id}' ELSE NULL\nCRT 'READY'\nINPUT X\nEND`);
  const finish = await startProgram('HOLD');
  try {
    await run();
  } finally {
    await finish();
  }
}
