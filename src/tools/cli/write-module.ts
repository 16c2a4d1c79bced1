import { printSchema } from '../dictionary/print-schema.js';
import { exportNameOf } from './file-names.js';
import { importLayout, type ImportRequest } from './import-layout.js';
import type { InputContext } from './input.js';
import { protectInputs, readOutput, writeOutput } from './output-file.js';
import { dataFileOf } from './read-store.js';

/** Where a module goes. */
export interface Target {
  /** Standard output, if there is none. */
  readonly out: string | undefined;
  /** Whether to compare with `out` instead of writing it. */
  readonly check: boolean;
  /** What starts each note. */
  readonly label: string;
}

/** Generates one module, and says whether `out` is now current. */
export async function writeModule(
  request: ImportRequest,
  { out, check, label }: Target,
  context: InputContext,
): Promise<boolean> {
  const { path, sample, name = context.store ? dataFileOf(path) : exportNameOf(path) } = request;
  protectInputs(out, [path, sample]);
  const imported = await importLayout(request, context);
  const source = printSchema(imported, { name });
  const { terminal } = context;
  for (const note of check ? imported.doubts : imported.notes) terminal.warn(`${label} ${note}`);

  if (out === undefined) await terminal.print(source);
  else if (!check) await writeOutput(out, source);
  else if ((await readOutput(out)) !== source) {
    terminal.warn(`${out} is stale or missing. Run this command without --check to write it.`);
    return false;
  }
  return true;
}
