import { checkOptionNames } from '../base/issues/check-options.js';
import { refuse } from '../base/issues/errors.js';
import { checkedMarkPattern, type Delimiters } from '../base/record/delimiters.js';
import { foreignKeyExpected, isForeignKey, type ForeignKey } from './scalars/foreign-key.js';
import { isObject, isRegExp } from '../base/values/guards.js';
import type { ScalarTypeName, ScalarTypes } from './scalars/scalar-types.js';
import { isJustification, type Justification } from './scalars/scalar.js';

/** Turns the text of a cell into ciphertext. It is not called for an empty cell. */
export type EncryptFn = (plaintext: string) => string;

/** Turns ciphertext back into the text of a cell. If it throws, the cell is a `decrypt_failed` issue. */
export type DecryptFn = (ciphertext: string) => string;

/** A dictionary item with the type of its values. */
export type DictionaryTypeDefinition = {
  [TName in ScalarTypeName]: {
    readonly type: TName;
    readonly dictionary: string;
    readonly dbFormat?: ScalarTypes[TName]['definition'] extends { readonly dbFormat?: infer TFormat }
      ? TFormat | undefined
      : never;
    readonly justify?: Justification | undefined;
    readonly dictionaryConversion?: ScalarTypes[TName]['definition']['dictionaryConversion'];
    readonly dictionaryCode?: string | undefined;
  };
}[ScalarTypeName];

/**
 * Dictionary items that queries may use although no field maps them, by name. A string is short for `{ type: 'string',
 * dictionary }`.
 */
export type DictionariesOption = Readonly<Record<string, string | DictionaryTypeDefinition>>;

/** The second argument of `new Schema`. */
export interface SchemaConstructorOptions<TDictionaries extends DictionariesOption = DictionariesOption> {
  /** More keys for filters and sorts, such as I-types. */
  readonly dictionaries?: TDictionaries | undefined;
  /** A pattern that record ids must match. */
  readonly idMatch?: RegExp | undefined;
  /** How `@ID` is justified, which tells a scan how ids order. The default is `'left'`. */
  readonly idJustify?: Justification | undefined;
  /** The file in which the record id, or parts of it, must be an id. */
  readonly idForeignKey?: ForeignKey | undefined;
  /** Encrypts the fields that say `encrypted: true`. */
  readonly encrypt?: EncryptFn | undefined;
  /** Decrypts the fields that say `encrypted: true`. */
  readonly decrypt?: DecryptFn | undefined;
  /** The marks in record strings. The default is `latin1Delimiters`. */
  readonly delimiters?: Delimiters | undefined;
}

const isFunction = (value: unknown): boolean => typeof value === 'function';

const optionTests: Record<string, [test: (value: unknown) => boolean, expected: string]> = {
  dictionaries: [isObject, 'an object of dictionary items by name'],
  idMatch: [isRegExp, 'a regular expression'],
  idJustify: [isJustification, "'left' or 'right'"],
  idForeignKey: [isForeignKey, foreignKeyExpected],
  encrypt: [isFunction, 'a function'],
  decrypt: [isFunction, 'a function'],
  delimiters: [isObject, '{ rm, am, vm, svm }'],
};

export const schemaOptionNames: readonly string[] = /* @__PURE__ */ Object.keys(optionTests);

export function checkSchemaOptions(options: SchemaConstructorOptions): void {
  checkOptionNames(options, schemaOptionNames);
  for (const [name, [test, expected]] of Object.entries(optionTests)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && !test(value)) refuse(`Option '${name}' has a bad value. Use ${expected}.`);
  }
  if (options.delimiters !== undefined) checkedMarkPattern(options.delimiters);
}
