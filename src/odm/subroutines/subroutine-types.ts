import type { Delimiters } from '../../base/record/delimiters.js';
import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentData } from '../../infer/derived/document-data.js';
import type { InferDocumentObject } from '../../infer/infer-document-object.js';
import type { WithReadonlyArrays } from '../../infer/workarounds/parameters.js';
import type { StoreOptions } from '../stores/record-store.js';

/**
 * A connection that can call a BASIC subroutine. `qmStore` is one, and an adapter for any other client takes a few
 * lines.
 */
export interface SubroutineHost {
  /** The marks in the arguments that `call` takes and returns. */
  readonly delimiters: Delimiters;
  /** Calls a subroutine once, and returns every argument, changed or not. */
  call(name: string, args: string[], options: StoreOptions): Promise<readonly string[]>;
}

type WithoutPath<TScalar> = TScalar extends unknown ? Omit<TScalar, 'path'> & { readonly path?: never } : never;

/** What an argument holds: a schema for a dynamic array, or a scalar definition with no `path`. */
type ArgumentLayout = WithoutPath<SchemaTypeDefinitionScalar> | (SchemaSource & { readonly type?: undefined });

/**
 * One argument of a subroutine: the name that it has in TypeScript, and its schema or scalar definition under `in`,
 * `out` or `inOut`.
 */
export type SubroutineArgument = { readonly name: string } & (
  | { readonly in: ArgumentLayout; readonly out?: never; readonly inOut?: never }
  | { readonly out: ArgumentLayout; readonly in?: never; readonly inOut?: never }
  | { readonly inOut: ArgumentLayout; readonly in?: never; readonly out?: never }
);

type FieldOf<TLayout> = TLayout extends SchemaSource ? TLayout : TLayout & { readonly path: 1 };

/** A schema with a field for each argument that goes in the direction `TWay`. An `inOut` argument goes in both. */
type ArgumentsSchema<TArgument extends SubroutineArgument, TWay extends 'in' | 'out'> = SchemaSource<{
  [
    TEach in TArgument as TEach extends Record<TWay, object> | { readonly inOut: object } ? TEach['name'] : never
  ]: FieldOf<TEach[(TWay | 'inOut') & keyof TEach] & {}>;
}>;

/** The function that `subroutine` makes. It is exported so that emitted declarations can name it. */
export type Subroutine<TArguments extends readonly SubroutineArgument[]> = (
  ...args: object extends DocumentData<ArgumentsSchema<TArguments[number], 'in'>>
    ? [input?: Input<TArguments>, options?: StoreOptions]
    : [input: Input<TArguments>, options?: StoreOptions]
) => Promise<InferDocumentObject<ArgumentsSchema<TArguments[number], 'out'>>>;

/**
 * The input object of a call. With no `in` arguments it is `Record<string, never>`, because the type `{}` would let
 * `call({ typo: 1 })` compile.
 */
type Input<
  TArguments extends readonly SubroutineArgument[],
  TData = DocumentData<ArgumentsSchema<TArguments[number], 'in'>>,
> = [keyof TData] extends [never] ? Record<string, never> : WithReadonlyArrays<TData>;
