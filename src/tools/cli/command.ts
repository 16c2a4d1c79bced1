import type { InputContext } from './input/input.js';

/** The arguments of a command, parsed. */
export interface Arguments {
  /** The first positional argument. */
  readonly input: string;
  /** Every positional argument, the first included. */
  readonly inputs: readonly string[];
  /** Returns the value of an option, as `text('out')` does for `--out`, or `undefined` if it was not given. */
  readonly text: (option: string) => string | undefined;
  /** Returns whether an option that takes no value, such as `--check`, was given. */
  readonly flag: (option: string) => boolean;
}

/** One command of `mvschema`, such as `check` or `diff`. */
export interface Command {
  /** The names of the positional arguments, as the help shows them: `['old', 'new']` for `diff <old> <new>`. */
  readonly inputs: readonly string[];
  /** What the command does, in one line for `mvschema --help`. */
  readonly summary: string;
  readonly help: string;
  readonly options: Readonly<Record<string, 'string' | 'boolean'>>;
  /** Runs the command. Returns `false`, which means exit status 1, if it found issues or stale output. */
  run(parsed: Arguments, context: InputContext): Promise<boolean>;
}

/** The options of every command that reads records or a dictionary. */
export const commonOptions: Command['options'] = { encoding: 'string', delimiters: 'string' };

export const storeHelp = `  --store <module>       read from a database: a module whose default export is a RecordStore, or a
                         promise of one. Each input is then the name of a file in it`;

/** The help for `commonOptions`, followed by the forms of input and the exit statuses. */
export const commonHelp = `  --encoding <name>      utf-8, or a single-byte encoding such as latin1 or windows-1250: that of a directory
                         file (default utf-8), or of JSON Lines records with a character for each stored byte
  --delimiters <name>    latin1 or unicode: the marks in JSON Lines records (default: whichever are found)
  -h, --help             show this

An input is a directory file, JSON Lines or a JSON array of { "_id", "record" }, or rows of T24 XML;
- is standard input. To export from a database, use basic/MVSCHEMA.EXPORT in this package.
Exit status: 0 clean, 1 issues found or output stale, 2 could not run.
`;
