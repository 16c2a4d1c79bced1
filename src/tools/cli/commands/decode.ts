import { commonHelp, commonOptions, type Command } from '../command.js';
import { chooseSchema, decodeRecords, describeRecordPosition, schemaHelp, schemaOptions } from './decode-records.js';

export const decode: Command = {
  inputs: ['records'],
  summary: 'write records as typed JSON Lines',
  options: { ...schemaOptions, ...commonOptions },
  help: `Usage: mvschema decode <records> (--schema <module> | --dictionary <input>) [options]
       mvschema decode <file> --store <module> [--schema <module>] [options]

Writes each record as a line of typed JSON with its _id. A cell that can't be read is null,
and its issue goes to standard error.

Example:
  mvschema decode ORDERS --dictionary ORDERS.DICT > orders.jsonl

Options:
${schemaHelp}
${commonHelp}`,

  async run(parsed, context) {
    let isClean = true;
    for await (const batch of decodeRecords(parsed.input, await chooseSchema(parsed, context), context)) {
      let output = '';
      for (const { item, value, issues } of batch) {
        const id = item._id;
        output += `${JSON.stringify({ _id: id, ...value })}\n`;
        for (const { code, position, message } of issues)
          context.terminal.warn(`${describeRecordPosition(id, position)}  ${code}: ${message}`);
        isClean &&= issues.length === 0;
      }
      await context.terminal.print(output);
    }
    return isClean;
  },
};
