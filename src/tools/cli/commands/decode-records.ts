// What the commands `check` and `decode` share: the options that choose a schema, and the loop that decodes records.

import type { MarkedItem } from '../../audit/marked-item.js';
import type { Issue } from '../../../base/issues/issue.js';
import { textFormat } from '../../../base/record/record-format.js';
import { compiledSchemaOf } from '../../../runtime/schema/layout-of.js';
import { Schema } from '../../../runtime/schema/schema.js';
import { checkId } from '../../../runtime/validation/check-id.js';
import { storeHelp, type Arguments, type Command } from '../command.js';
import { importHelp, importLayout, importOptions, importRequestOf } from '../layouts/import-layout.js';
import type { InputContext } from '../input/input.js';
import { loadSchema } from '../modules/load-schema.js';
import { openRecords, withProgress } from '../input/sources.js';
import { CommandError } from '../terminal.js';

export const schemaOptions: Command['options'] = {
  schema: 'string',
  export: 'string',
  dictionary: 'string',
  ...importOptions,
  store: 'string',
};

export const schemaHelp = `  --schema <module>      a .ts or .js module that exports a schema; it is run
  --export <name>        which of its schemas, if it exports several
  --dictionary <input>   a dictionary or another layout to use instead, with these as for generate:
${importHelp}
${storeHelp}, and the file's own
                         dictionary is the default`;

interface Decoded {
  readonly item: MarkedItem;
  readonly value: Record<string, unknown>;
  readonly issues: readonly Issue[];
}

/** Decodes each record of the input, a batch at a time. The issues of a record include those of its id. */
export async function* decodeRecords(
  input: string,
  schema: Schema,
  context: InputContext,
): AsyncGenerator<Iterable<Decoded>> {
  const layout = compiledSchemaOf(schema);
  for await (const batch of withProgress(await openRecords(input, context), context.terminal)) {
    yield (function* () {
      for (const item of batch) {
        const { _id, record, delimiters } = item;
        const { value, issues } = schema.safeDecode(record, { delimiters });
        const idIssues = checkId(_id, layout, textFormat(delimiters));
        yield { item, value, issues: issues === undefined ? idIssues : idIssues.concat(issues) };
      }
    })();
  }
}

/**
 * Loads the schema from `--schema`, or builds one from `--dictionary`. With `--store` and neither option, it uses the
 * dictionary of the file that is being read.
 */
export async function chooseSchema(parsed: Arguments, context: InputContext): Promise<Schema> {
  const { text } = parsed;
  const module = text('schema');
  const dictionary = text('dictionary') ?? (context.store && module === undefined ? parsed.input : undefined);
  if (module !== undefined && dictionary === undefined) {
    const misplaced = Object.keys(importOptions).find((option) => text(option) !== undefined);
    if (misplaced !== undefined) throw new CommandError(`--${misplaced} goes with --dictionary, not with --schema.`);
    return loadSchema(module, text('export'));
  }
  if (module !== undefined || dictionary === undefined) throw new CommandError('Give either --schema or --dictionary.');
  const { definition, doubts } = await importLayout(importRequestOf(dictionary, parsed), context);
  for (const doubt of doubts) context.terminal.warn(`note: ${doubt}`);
  return new Schema(definition);
}

/**
 * Names a record or a cell as BASIC would: the id `1001` and the position `7.2` give `1001<7,2>`. An id is quoted if
 * it is empty, or has white space or a `<`.
 */
export function describeRecordPosition(id: string, position: string | undefined): string {
  const shownId = /^[^\s<]+$/.test(id) ? id : JSON.stringify(id);
  return position === undefined ? shownId : `${shownId}<${position.replaceAll('.', ',')}>`;
}
