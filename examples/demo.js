// From a dictionary to a one-cell edit, and a gate for CI. Usage: npm run demo
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createJiti } from 'jiti';
import { DataValidationError } from 'mvschema';

const dictionary = 'examples/shop/ORDERS.dict.jsonl';
const records = 'examples/shop/ORDERS.jsonl';
const module = '.scratch/demo/orders.ts';
const show = (record) => record.replaceAll('\xfe', '^').replaceAll('\xfd', ']').replaceAll('\xfc', '|');
const step = (title) => console.log(`\n== ${title}\n`);

function mvschema(...args) {
  const { stdout, stderr } = spawnSync(process.execPath, ['dist/esm/bin.js', ...args], { encoding: 'utf8' });
  console.log(`$ mvschema ${args.join(' ')}\n${stderr}${stdout}`);
}

step('1. Generate a schema from the dictionary');
mvschema('generate', dictionary, '--out', module);
console.log(readFileSync(module, 'utf8').trim());

step('2. Audit the records');
mvschema('check', records, '--schema', module);

step('3. Read one (^ is the attribute mark, ] the value mark)');
const { orders } = await createJiti(process.cwd(), { fsCache: false }).import(`${process.cwd()}/${module}`);
const base = JSON.parse(readFileSync(records, 'utf8').split('\n')[0]).record;
const { value: order } = orders.safeDecode(base);
console.log(show(base));
console.log(order);

step('4. A bad write is refused');
try {
  orders.encode({ customer: 'C17\xfeADMIN', ordered: '2023-02-31' }, { base });
} catch (error) {
  if (!(error instanceof DataValidationError)) throw error;
  for (const { code, position, message } of error.issues) console.log(`<${position}> ${code}: ${message}`);
}

step('5. Change one price: the unmapped attribute, the zeros, the TBA and the trailing marks all stay');
order.lines[1].price = 39.95;
console.log(`  before  ${show(base)}\n  after   ${show(orders.encode(order, { base }))}`);

step('6. Someone changes a scale. It compiles, but the gate in CI catches it');
const snapshot = '.scratch/demo/schemas.json';
mvschema('snapshot', module, '--out', snapshot);
writeFileSync(module, readFileSync(module, 'utf8').replace('dbDecimals: 2', 'dbDecimals: 3'));
mvschema('diff', snapshot, module, '--records', records);
