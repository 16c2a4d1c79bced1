import type { Note } from '../../dictionary/notes.js';
import { printSchema } from '../../dictionary/print-schema.js';
import { defaultSchemaNameOf } from '../layouts/file-names.js';
import { importLayout, type ImportRequest } from '../layouts/import-layout.js';
import type { InputContext } from '../input/input.js';
import { refuseOverwritingInputs, refuseOverwritingRecord, readOutput, writeOutput } from './output-file.js';
import { dataFileOf } from '../input/read-store.js';

/** Where a generated module and its notes go. */
interface ModuleTarget {
  /** The file to write. Without one, the module is printed to standard output. */
  readonly out: string | undefined;
  /** Whether to compare with `out` instead of writing it. */
  readonly check: boolean;
  /**
   * Receives the notes about the import. With `check`, it gets only those that cast doubt on the sample or the
   * positions.
   */
  readonly report: (notes: readonly Note[]) => void;
}

/**
 * Generates one schema module, and prints, writes or checks it. Returns `false` if a check finds `out` stale or
 * missing.
 */
export async function generateOrCheckModule(
  request: ImportRequest,
  { out, check, report }: ModuleTarget,
  context: InputContext,
): Promise<boolean> {
  const { path, sample } = request;
  // With a store, `path` and `sample` name files in the database, which `--out` can't overwrite.
  const inputs = context.store ? [] : [path, sample];
  refuseOverwritingInputs(out, inputs);
  if (out !== undefined && !check) await refuseOverwritingRecord(out, inputs);
  const { notes, doubts, application, ...schema } = await importLayout(request, context);
  const name = request.name ?? (context.store ? dataFileOf(path) : (application ?? defaultSchemaNameOf(path)));
  const source = printSchema(schema, { name });
  const { terminal } = context;
  report(check ? doubts : notes);

  if (out === undefined) await terminal.print(source);
  else if (!check) await writeOutput(out, source);
  else if ((await readOutput(out)) !== source) {
    terminal.warn(`${out} is stale or missing. Run this command without --check to write it.`);
    return false;
  }
  return true;
}
