import type { Issue } from '../issues/issue.js';
import { textFormat } from '../record/record-format.js';
import { codecOf } from '../schema/codec-of.js';
import { Schema } from '../schema/schema.js';
import { checkId } from '../validation/check-id.js';
import type { Arguments, Command } from './command.js';
import type { InputContext } from './input.js';
import { loadSchema, readDictionary, readRecords } from './sources.js';
import { CommandError } from './terminal.js';

// What `check` and `decode` share.

export const schemaOptions: Command['options'] = { schema: 'string', export: 'string', dictionary: 'string' };

export const schemaHelp = `  --schema <module>      a .ts or .js module that exports a schema; it is run
  --export <name>        which of its schemas, if it exports several
  --dictionary <input>   a dictionary or an include to use instead`;

interface Decoded {
  readonly id: string;
  readonly value: Record<string, unknown>;
  readonly issues: readonly Issue[];
}

/** Decodes each record of the input, a batch at a time. The id is checked too. */
export async function* decodeRecords(
  { input, text }: Arguments,
  context: InputContext,
): AsyncGenerator<Iterable<Decoded>> {
  const schema = await chooseSchema(text, context);
  const codec = codecOf(schema);
  for await (const batch of readRecords(input, context)) {
    yield (function* () {
      for (const { _id: id, record, delimiters } of batch) {
        const { value, issues } = schema.safeDecode(record, { delimiters });
        const idIssues = checkId(id, codec, textFormat(delimiters));
        yield { id, value, issues: issues === undefined ? idIssues : idIssues.concat(issues) };
      }
    })();
  }
}

async function chooseSchema(text: Arguments['text'], context: InputContext): Promise<Schema> {
  const [module, dictionary] = [text('schema'), text('dictionary')];
  if (module !== undefined && dictionary === undefined) return loadSchema(module, text('export'));
  if (module === undefined && dictionary !== undefined)
    return new Schema((await readDictionary(dictionary, undefined, context)).definition);
  throw new CommandError('Give either --schema or --dictionary.');
}

/** A record and a cell in it, as BASIC would name them: `1001<7,2>`. */
export function placeOf(id: string, position: string | undefined): string {
  return `${/^[^\s<]+$/.test(id) ? id : JSON.stringify(id)}${position === undefined ? '' : `<${position.replaceAll('.', ',')}>`}`;
}
