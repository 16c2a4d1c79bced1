import type { PathList } from '../../infer/workarounds/parameters.js';
import type { Issue } from '../../base/issues/issue.js';
import type { EncodingName } from '../../base/record/charset.js';
import type { Delimiters } from '../../base/record/delimiters.js';

/** How to read a record. */
export interface DecodeOptions {
  /** The marks in a string. The default is the schema's. */
  readonly delimiters?: Delimiters | undefined;
  /** The encoding of bytes: `'utf-8'`, the default, or a single-byte one such as `'windows-1250'`. */
  readonly encoding?: EncodingName | undefined;
}

/** The option that gives the id of the record being checked or written. */
export interface IdOptions {
  /** The record's id. Without it, the rules for ids are not checked. */
  readonly id?: string | undefined;
}

/** The options of `validate`. */
export interface ValidateOptions extends IdOptions {
  /** The marks that text must not hold. The default is the schema's. */
  readonly delimiters?: Delimiters | undefined;
}

/** The options for writing over a stored record. */
export interface BaseOptions<TRecord, TPath> extends IdOptions {
  /** The record as it is stored. Only the cells whose values differ from it are changed. */
  readonly base?: TRecord | undefined;
  /**
   * Fields whose unreadable cells may be emptied. Any other unreadable cell keeps its stored text until it is given a
   * value.
   */
  readonly clear?: PathList<TPath> | undefined;
  /** Checks rules only for the cells that change, so that an old record's faults don't block an unrelated edit. */
  readonly changesOnly?: boolean | undefined;
}

/** The result of `validate`. */
export type ValidateResult<TValue> =
  | { readonly success: true; readonly value: TValue; readonly issues?: undefined }
  | { readonly success: false; readonly issues: Issue[] };

/** The result of `safeDecode`. It has a `value` even if the record has issues. */
export type DecodeResult<TValue, TUnvalidated> =
  | { readonly success: true; readonly value: TValue; readonly issues?: undefined }
  | { readonly success: false; readonly value: TUnvalidated; readonly issues: Issue[] };
