// An ODM's wrappers of new Schema and subroutine compile with no cast, keep their callers' types, and emit declarations.
import { Schema, subroutine } from 'mvschema';
import type {
  CheckedArguments,
  CheckedDefinition,
  DictionariesOption,
  InferDocumentObject,
  SchemaConstructorOptions,
  SchemaDefinition,
  SchemaFilterKeys,
  Subroutine,
  SubroutineArgument,
  SubroutineHost,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';

type Definition = SchemaDefinition | object;
const by = { type: 'string', path: 99 } as const;

export function define<const TDefinition extends Definition, const TDictionaries extends DictionariesOption>(
  definition: CheckedDefinition<TDefinition>,
  options?: SchemaConstructorOptions<TDictionaries>,
): Schema<TDefinition, TDictionaries> {
  return new Schema(definition, options);
}
export const plain = <const TDefinition extends Definition>(definition: CheckedDefinition<TDefinition, false>) =>
  new Schema(definition);
export const spread = <const TDefinition extends Definition>(definition: CheckedDefinition<TDefinition>) =>
  new Schema({ ...definition, by });
export const embed = <const TDefinition extends Definition>(definition: CheckedDefinition<TDefinition>) =>
  new Schema({ body: definition, by });
export class Entity<const TDefinition extends Definition> extends Schema<TDefinition> {
  readonly file: string;
  constructor(file: string, definition: CheckedDefinition<TDefinition>) {
    super(definition);
    this.file = file;
  }
}

export const defined = define({ a: { type: 'string', path: 1, enum: ['x'] } }, { dictionaries: { name: 'NAME' } });
export const made = plain({ rows: [{ a: { type: 'number', path: 1, required: true } }] });
export const withBy = spread({ a: { type: 'number', path: 1 } });
export const embedded = embed({ a: { type: 'number', path: 1 } });
export const entity = new Entity('F', { a: { type: 'number', path: 1 } });
true satisfies Assert<InferDocumentObject<typeof defined>, { a: 'x' | null }>;
true satisfies Assert<SchemaFilterKeys<typeof defined>, '_id' | 'name'>;
true satisfies Assert<InferDocumentObject<typeof made>, { rows: { a: number }[] }>;
true satisfies Assert<InferDocumentObject<typeof withBy>, { a: number | null; by: string | null }>;
true satisfies Assert<InferDocumentObject<typeof embedded>, { body: { a: number | null }; by: string | null }>;
true satisfies Assert<InferDocumentObject<typeof entity>, { a: number | null }>;

// A sound definition is its own check.
true satisfies Assert<CheckedDefinition<{ by: typeof by }>, { by: typeof by }>;
// @ts-expect-error -- a misspelt option
define({ a: { type: 'number', path: 1, dbDecimal: 2 } });
// The wrapper may have a cipher, unless it says that it has none.
define({ pin: { type: 'string', path: 1, encrypted: true } }, { encrypt: String, decrypt: String });
// @ts-expect-error -- no cipher
plain({ pin: { type: 'string', path: 1, encrypted: true } });

// Dictionaries that are generic, or whose type may have more members, are left to the constructor.
export const withName = <const TDictionaries extends DictionariesOption>(dictionaries: TDictionaries) =>
  new Schema({ by }, { dictionaries: { ...dictionaries, name: 'NAME' } });
declare const labelled: { type: 'string'; dictionary: string; label?: string };
new Schema({ by }, { dictionaries: { labelled } });
// @ts-expect-error -- a misspelt option
new Schema({ by }, { dictionaries: { a: { type: 'string', dictionary: 'A', justfy: 'left' } } });

declare const host: SubroutineHost;
type Arguments = readonly SubroutineArgument[];
export const unchecked = <const TArguments extends Arguments>(args: TArguments): Subroutine<TArguments> =>
  subroutine(host, 'S', args);
export const checked = <const TArguments extends Arguments>(args: CheckedArguments<TArguments>) =>
  subroutine(host, 'S', args);
export const withError = <const TArguments extends Arguments>(args: TArguments) =>
  subroutine(host, 'S', [...args, { name: 'error', out: { type: 'string' } }]);
export const forwarded = (...all: Parameters<typeof subroutine>) => subroutine(...all);
declare function timed<TAll extends unknown[], TResult>(call: (...all: TAll) => TResult): (...all: TAll) => TResult;
export const timedSubroutine = timed(subroutine);
subroutine(host, 'S', [{ name: 'a', in: labelled }]);

export const level = checked([{ name: 'level', out: { type: 'number', enum: [1, 2], required: true } }]);
true satisfies Assert<Awaited<ReturnType<typeof level>>, { level: 1 | 2 }>;
// @ts-expect-error -- a misspelt option
checked([{ name: 'total', out: { type: 'number', dbDecimal: 2 } }]);
