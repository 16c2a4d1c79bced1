import { refuse, type TransformDataError } from '../../base/issues/errors.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { behindProxy } from '../../base/values/data.js';
import type { Layout } from '../../definition/compile-definition.js';
import type { Fields, ArrayField } from '../../definition/field-tree.js';
import type { ReadArray } from '../../runtime/codec/read.js';
import type { Origin } from '../../runtime/codec/revision.js';

/** What a document knows besides its fields. Without a `layout`, its one field is `_raw`. */
export interface DocumentState {
  readonly owner: object;
  readonly layout: Layout | undefined;
  readonly format: RecordFormat;
  /** The record as it was read. */
  readonly base: OpenRecord | undefined;
  /** The fields that the document was given at first. */
  readonly initial: Fields;
  /** The arrays that were read from it. */
  readonly arrays: readonly ReadArray[];
  /** The cells that could not be read. */
  readonly errors: TransformDataError[];
  /** A model's `_id` and `__v`. */
  id: string | null;
  version: string | null;
  /** The write that is calling a subclass's methods. Their calls of `super` are part of it. */
  writing: DocumentWrite | undefined;
  edits: Edits | undefined;
  /** Whether `edit` is changing it, which refuses more of the objects that may be copies of rows. */
  isInEdit: boolean;
  /** Whether a save of this instance has moved the stored record on from its `version`. */
  isSaved: boolean;
  /** What a model's `beforeWrite` last threw. Even if that is a conflict, the model's own write lost no race. */
  hookFailure?: unknown;
}

/** What `applyPatch` and `applyForm` know, and the fields don't show. */
export interface Edits {
  readonly newRows: WeakSet<object>;
  /** For each copy that an edit had to make of a frozen row, that row. */
  readonly originals: WeakMap<object, object>;
  /** Each list of scalars as it was left, with the origin of each item. */
  readonly lists: WeakMap<
    object,
    { readonly field: ArrayField; readonly items: readonly unknown[]; readonly origins: readonly Origin[] }
  >;
  /** The stored cells that were emptied by name. */
  readonly emptied: Set<string>;
}

/** One write of a document. */
export interface DocumentWrite {
  /** What it is written over. */
  readonly base: OpenRecord | undefined;
  readonly id: string | undefined;
  /** Whether a record with that id is stored already, so that the id is no change. */
  readonly isStored: boolean;
  readonly clear: readonly string[];
  readonly changesOnly: boolean;
}

// Not a private member, which would make the ESM and CommonJS declarations of the class incompatible.
// It is shared, so that each build can edit the other's documents.
const stateKey = /* @__PURE__ */ Symbol.for('mvschema.state');

/** A function, since that is what a proxy hands on as it is. */
type StateHolder = () => DocumentState;

export function setState(document: object, state: DocumentState): void {
  Object.defineProperty(document, stateKey, { value: () => state, configurable: true });
}

function notDocument(): never {
  return refuse('This is not a document, but perhaps a copy or a proxy of one. Call the method on the original.');
}

/** The state, if `value` is a document or a proxy of one. It may come from the other build, so its class does not tell. */
export function findState(value: unknown): DocumentState | undefined {
  return (Object(value) as { [stateKey]?: StateHolder })[stateKey]?.();
}

/** The state of a document, or of the one behind any proxy. It is for reading only. */
export function stateBehind(document: unknown): DocumentState {
  return findState(document) ?? notDocument();
}

/** The state for a write. A proxy other than Vue's is refused, because the rows that it gives can't be traced to those that were read. */
export function stateOf(document: object): DocumentState {
  const state = stateBehind(document);
  return state.owner === behindProxy(document) ? state : notDocument();
}
