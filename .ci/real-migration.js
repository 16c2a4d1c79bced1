// Migrates XDEMO's RENTAL_DETAILS, as an export and in a store, and undoes it. Usage: node .ci/real-migration.js <data folder>
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const [data] = process.argv.slice(2);
const folder = resolve('.scratch/real-migration');
const exported = `${data}/RENTAL_DETAILS.jsonl`;
const file = `${folder}/RENTAL_DETAILS`;
const mvschema = (...args) =>
  execFileSync(process.execPath, ['dist/esm/bin.js', ...args], { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 });

rmSync(folder, { recursive: true, force: true });
mkdirSync(file, { recursive: true });
for (const line of readFileSync(exported, 'utf8').trim().split('\n')) {
  const { _id, record } = JSON.parse(line);
  writeFileSync(`${file}/${_id}`, `${record.replaceAll('\xfe', '\n')}\n`, 'latin1');
}
const contents = () => readdirSync(file).map((id) => readFileSync(`${file}/${id}`, 'latin1'));
const original = contents();

const old = `${folder}/old.ts`;
const now = `${folder}/new.ts`;
mvschema('generate', `${data}/universe/RENTAL_DETAILS.dict.jsonl`, '--out', old);
writeFileSync(
  now,
  `import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
  const key = Buffer.alloc(32, 7);
  function encrypt(plain: string): string {
    const nonce = randomBytes(16);
    return Buffer.concat([nonce, createCipheriv('aes-256-ctr', key, nonce).update(plain)]).toString('base64');
  }
  function decrypt(stored: string): string {
    const bytes = Buffer.from(stored, 'base64');
    return createDecipheriv('aes-256-ctr', key, bytes.subarray(0, 16)).update(bytes.subarray(16)).toString();
  }
  ${readFileSync(old, 'utf8')
    .replace('path: 9, dbDecimals: 2', 'path: 9, dbDecimals: 4')
    .replace('path: 5,', 'path: 20,')
    .replace('path: 1,', 'path: 1, encrypted: true,')
    .replace('dictionaries: {', 'encrypt, decrypt, dictionaries: {')}`,
);
writeFileSync(
  `${folder}/db.ts`,
  `import { directoryStore } from 'mvschema/node';\nexport default directoryStore(${JSON.stringify(folder)});`,
);

const read = (records, schema) => mvschema('decode', records, '--schema', schema).trim().split('\n').sort();
const migrate = (...args) => JSON.parse(mvschema('migrate', old, now, ...args, '--json'));
const inStore = ['RENTAL_DETAILS', '--store', `${folder}/db.ts`, '--write', '--journal', `${folder}/journal`];
const values = read(exported, old);
assert.equal(values.length, 2240);

const { fields } = migrate(exported, '--out', `${folder}/new.jsonl`);
// A cost of nothing reads the same on any scale.
const withCost = values.filter((line) => JSON.parse(line).rentalInfo.some(({ cost }) => cost)).length;
assert.deepEqual(Object.fromEntries(fields.map(({ field, records }) => [field, records])), {
  customerCode: 2240,
  'rentalInfo.fromLocation': 2240,
  'rentalInfo.cost': withCost,
});
assert.deepEqual(read(`${folder}/new.jsonl`, now), values);

assert.deepEqual([migrate(...inStore).written, migrate(...inStore).written], [2240, 0]);
assert.deepEqual(read(file, now), values);
assert.ok(contents().every((content, index) => content.split('\n')[0] !== original[index].split('\n')[0]));
assert.equal(migrate(...inStore, '--undo').written, 2240);
assert.deepEqual(contents(), original);

rmSync(folder, { recursive: true });
console.log('2,240 records are rescaled, moved and encrypted, read the same, and come back byte for byte.');
