// Kills `mvschema migrate` at random while another writer is at work, and then does the same to `--undo`.
// Usage: npm run test:kills [-- [--convert] [<store module> <file> [<kills>]]]
// With --convert, a function computes the price and fills a new field, so a second conversion would show in both.
// The file must exist and be empty, and is emptied again if all goes well. The default is a directoryStore in .scratch.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { createJiti } from 'jiti';

mkdirSync('.scratch', { recursive: true });
const folder = mkdtempSync(resolve('.scratch/kill-trial-'));
const { values, positionals } = parseArgs({ options: { convert: { type: 'boolean' } }, allowPositionals: true });
const [storeModule = `${folder}/db.js`, file = 'TRIAL', given = '50'] = positionals;
const kills = Number(given);

const moduleOf = (fields) => `import { Schema } from 'mvschema';
export default new Schema({ ${fields} }, {
  encrypt: (plain) => (Math.random() / 2).toFixed(6) + ':' + plain,
  decrypt: (stored) => /^0\\.\\d{6}:(.*)/.exec(stored)[1],
});`;
writeFileSync(
  `${folder}/old.js`,
  moduleOf(
    "price: { type: 'number', path: 1, dbDecimals: 2 }, tags: [{ type: 'string', path: 2 }], card: { type: 'string', path: 3 }",
  ),
);
writeFileSync(
  `${folder}/new.js`,
  moduleOf(
    "price: { type: 'number', path: 1, dbDecimals: 3 }, tags: [{ type: 'string', path: 5 }], card: { type: 'string', path: 3, encrypted: true }" +
      (values.convert ? ", oldPrice: { type: 'number', path: 6, dbDecimals: 2 }" : ''),
  ),
);
writeFileSync(
  `${folder}/convert.js`,
  'export default { price: (old) => old * 2, oldPrice: (_, record) => record.price, card: (old) => old };',
);
writeFileSync(
  `${folder}/db.js`,
  `import { directoryStore } from 'mvschema/node';\nexport default directoryStore(${JSON.stringify(folder)});`,
);
mkdirSync(`${folder}/TRIAL`);

const store = await createJiti(import.meta.url).import(resolve(storeModule), { default: true });
const { am, vm } = store.delimiters;
const random = (count) => Math.floor(Math.random() * count);
const read = async (id) => (await store.read(file, [id]))[0];

// A record is known by its id, its layout and the other writer's notes, which are in an attribute that no schema maps.
const notes = new Map();
const oldRecord = (id) => [id, `a${vm}b`, `card${id}`, notes.get(id)].join(am);
function newRecord(id) {
  const carried = ['', `0.000000:card${id}`, notes.get(id), `a${vm}b`];
  return (values.convert ? [id * 20, ...carried, id] : [id * 10, ...carried]).join(am);
}

async function layouts() {
  const found = { old: [], new: [] };
  for (const { _id, record } of await store.read(file, [...notes.keys()])) {
    const isOld = record === oldRecord(_id);
    // Anything else was converted twice, or has lost a write.
    if (!isOld) assert.equal(record.replace(/0\.\d{6}:/, '0.000000:'), newRecord(_id));
    found[isOld ? 'old' : 'new'].push(_id);
  }
  return found;
}

async function create(make) {
  const id = String(notes.size + 1);
  notes.set(id, '');
  await store.write(file, id, make(id), null);
}

const tally = { kills: 0, 'kills with a write in doubt': 0, 'writes of the other writer': 0 };

/** Adds a note to a record or, as from a backup, gives it its old layout again. */
async function meddle(id, putsBack) {
  const { record, __v } = await read(id);
  const attributes = record.split(am);
  if (!putsBack) attributes[3] += 'n';
  try {
    await store.write(file, id, putsBack ? oldRecord(id) : attributes.join(am), __v);
    notes.set(id, attributes[3]);
    tally['writes of the other writer']++;
  } catch (error) {
    if (error.code !== 'record_version' && error.code !== 'record_locked') throw error;
  }
}

function start(...more) {
  const modules = [`${folder}/old.js`, `${folder}/new.js`];
  const options = ['--store', storeModule, '--json', ...more];
  if (values.convert) options.push('--convert', `${folder}/convert.js`);
  const child = spawn(process.execPath, ['dist/esm/bin.js', 'migrate', ...modules, file, ...options], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([status, signal]) => {
    assert.ok(signal === 'SIGKILL' || status < 2);
    return signal ?? JSON.parse(output);
  });
  return { child, ended };
}

const journal = `${folder}/journal`;
const writing = (path) => ['--write', '--journal', path];
const journalSize = () => statSync(journal, { throwIfNoEntry: false })?.size ?? 0;
const lastLine = () => (journalSize() === 0 ? {} : JSON.parse(readFileSync(journal, 'utf8').split('\n').at(-2)));

/** Kills a run: now and then at any time, but mostly while it writes. The other writer makes for where it is. */
async function killOne(...more) {
  const { child, ended } = start(...writing(journal), ...more);
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const size = journalSize();
  const writer = (async () => {
    while (isRunning()) {
      const isWriting = journalSize() > size;
      const id = isWriting ? String(Number(lastLine().id) + random(2)) : String(1 + random(notes.size));
      if (notes.has(id)) await meddle(id, random(5) === 0);
      await sleep(isWriting ? 10 + random(30) : 250);
    }
  })();
  if (random(5) === 0) await sleep(random(500));
  else {
    const goal = size + 1 + random(4000);
    while (isRunning() && journalSize() < goal) await sleep(1);
    await sleep(random(4));
  }
  child.kill('SIGKILL');
  await writer;
  assert.equal(await ended, 'SIGKILL', 'The run ended before it was killed.');
  tally.kills++;
  const { id, version } = lastLine();
  if (version !== undefined) tally['kills with a write in doubt']++;
  if (id !== undefined && random(3) === 0) await meddle(id, random(2) === 0);
  // Without a journal nothing has begun, and no program may use the new layout yet.
  if (id !== undefined) await create(random(2) === 0 ? oldRecord : newRecord);
}

/** Runs to the end, and gives the records that still have the layout `from`. Each must have been named. */
async function finish(from, ...more) {
  const { left, noted, refused } = await start(...writing(journal), ...more).ended;
  const stayed = (await layouts())[from];
  const named = new Set([...left, ...noted.filter(({ reason }) => reason === 'edited')].map(({ id }) => id));
  assert.deepEqual([refused, stayed.filter((id) => !named.has(id))], [[], []]);
  console.log({ ...tally, records: notes.size, named: named.size, [`of those in the ${from} layout`]: stayed.length });
  return stayed;
}

try {
  assert.equal((await start().ended).records, 0, `${file} must be empty.`);
  while (notes.size < 200 + kills * 40) await create(oldRecord);

  for (let kill = 0; kill < kills; kill++) await killOne();
  assert.ok((await finish('old')).length < notes.size / 2);
  for (let kill = 0; kill < kills / 5; kill++) await killOne('--undo');
  await finish('new', '--undo');

  // Forward again, and then those that were left: now every record has been converted exactly once.
  writeFileSync(`${folder}/ids`, (await finish('old')).join('\n'));
  await start(...writing(`${folder}/second`), '--only', `${folder}/ids`).ended;
  assert.deepEqual((await layouts()).old, []);

  for (const id of notes.keys()) await store.delete(file, id);
  rmSync(folder, { recursive: true });
  console.log('No record was converted twice, and no write was lost.');
} finally {
  await store.close?.();
}
