import type { InputContext } from './input/input.js';

/** The arguments of a command, parsed. */
export interface Arguments {
  /** Its first positional argument. */
  readonly input: string;
  /** All of them. */
  readonly inputs: readonly string[];
  readonly text: (option: string) => string | undefined;
  readonly flag: (option: string) => boolean;
}

export interface Command {
  /** What its positional arguments are. */
  readonly inputs: readonly string[];
  /** What it does, for the list of commands. */
  readonly summary: string;
  readonly help: string;
  readonly options: Readonly<Record<string, 'string' | 'boolean'>>;
  /** Gives `false` if it found issues or stale output. */
  run(parsed: Arguments, context: InputContext): Promise<boolean>;
}

/** The options of every command that reads records or a dictionary. */
export const commonOptions: Command['options'] = { encoding: 'string', delimiters: 'string' };

export const storeHelp = `  --store <module>       read from a database: a module whose default export is a RecordStore, or a
                         promise of one. Each input is then the name of a file in it`;

/** The end of the help of those commands. */
export const commonHelp = `  --encoding <name>      utf-8, or a single-byte encoding such as latin1 or windows-1250: that of a directory
                         file (default utf-8), or of JSON Lines records with a character for each stored byte
  --delimiters <name>    latin1 or unicode: the marks in JSON Lines records (default: whichever are found)
  -h, --help             show this

An input is a directory file, JSON Lines or a JSON array of { "_id", "record" }, or rows of T24 XML;
- is standard input. To export from a database, use basic/MVSCHEMA.EXPORT in this package.
Exit status: 0 clean, 1 issues found or output stale, 2 could not run.
`;
