import type { Delimiters } from '../../base/record/delimiters.js';
import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentData } from '../../infer/derived/document-data.js';
import type { InferDocumentObject } from '../../infer/infer-document-object.js';
import type { Frozen } from '../../infer/workarounds/parameters.js';
import type { StoreOptions } from '../stores/record-store.js';

/** What can call a BASIC subroutine. `qmStore` is one, and an adapter over any other client takes a few lines. */
export interface SubroutineHost {
  /** The marks in the arguments that it takes and gives. */
  readonly delimiters: Delimiters;
  /** Calls a subroutine once, and gives every argument back, changed or not. */
  call(name: string, args: string[], options: StoreOptions): Promise<readonly string[]>;
}

type WithoutPath<TScalar> = TScalar extends unknown ? Omit<TScalar, 'path'> & { readonly path?: never } : never;

/** A schema, for a dynamic array, or a scalar with no `path`. */
type Layout = WithoutPath<SchemaTypeDefinitionScalar> | (SchemaSource & { readonly type?: undefined });

/** One argument of a subroutine: its name here, and its layout under the way that it goes. */
export type SubroutineArgument = { readonly name: string } & (
  | { readonly in: Layout; readonly out?: never; readonly inOut?: never }
  | { readonly out: Layout; readonly in?: never; readonly inOut?: never }
  | { readonly inOut: Layout; readonly in?: never; readonly out?: never }
);

type FieldOf<TLayout> = TLayout extends SchemaSource ? TLayout : TLayout & { readonly path: 1 };

/** A schema with a field for each of the arguments that go one way. */
type Going<TArgument extends SubroutineArgument, TWay extends 'in' | 'out'> = SchemaSource<{
  [
    TEach in TArgument as TEach extends Record<TWay, object> | { readonly inOut: object } ? TEach['name'] : never
  ]: FieldOf<TEach[(TWay | 'inOut') & keyof TEach] & {}>;
}>;

/** The function that `subroutine` makes. It is exported for declarations to name. */
export type Subroutine<TArguments extends readonly SubroutineArgument[]> = (
  ...args: object extends DocumentData<Going<TArguments[number], 'in'>>
    ? [input?: Input<TArguments>, options?: StoreOptions]
    : [input: Input<TArguments>, options?: StoreOptions]
) => Promise<InferDocumentObject<Going<TArguments[number], 'out'>>>;

/** An object type with no keys would take any. */
type Input<TArguments extends readonly SubroutineArgument[], TData = DocumentData<Going<TArguments[number], 'in'>>> = [
  keyof TData,
] extends [never]
  ? Record<string, never>
  : Frozen<TData>;
