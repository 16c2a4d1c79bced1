import { refuse, type TransformDataError } from '../../base/issues/errors.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields, ArrayField } from '../../definition/field-tree.js';
import type { ReadArray } from '../../runtime/codec/read.js';
import type { Origin } from '../../runtime/codec/revision.js';
import { unwrapVueProxy } from './vue-proxy.js';

/** What a document knows besides its fields. Without a `layout`, its one field is `_raw`. */
export interface DocumentState {
  /** The document itself, and not a proxy of it. */
  readonly owner: object;
  readonly layout: CompiledSchema | undefined;
  readonly format: RecordFormat;
  /** The record as it was read. */
  readonly base: OpenRecord | undefined;
  /** The fields that the document was given at first. */
  readonly initial: Fields;
  /** The arrays that were read from `base`, by which rows are recognised after they have moved. */
  readonly arrays: readonly ReadArray[];
  /** The cells that could not be read. */
  readonly errors: TransformDataError[];
  /** A model's `_id` and `__v`. */
  id: string | null;
  version: string | null;
  /**
   * Set while a write calls a subclass's override, such as `validate()`, so that its `super` call has that write's
   * options.
   */
  writing: DocumentWrite | undefined;
  edits: Edits | undefined;
  /**
   * Whether `edit` is changing the document. `edit` is stricter than `save` with objects that may be copies of rows.
   */
  isInEdit: boolean;
  /** Whether this instance was saved with a change, so that its `version` is now older than the stored record's. */
  isSaved: boolean;
  /**
   * What a model's `beforeWrite` last threw. It is kept so that a conflict in the hook is not taken for a lost race of
   * the model's own write.
   */
  hookFailure?: unknown;
}

/** What `applyPatch` and `applyForm` have recorded about their changes, which the fields alone don't show. */
export interface Edits {
  /** The row objects that a patch or a form added. */
  readonly newRows: WeakSet<object>;
  /** A frozen row is copied in order to be changed. This maps each such copy to the row that it was made from. */
  readonly originals: WeakMap<object, object>;
  /** For each list of scalars that was edited, the items that the edit left in it, and where each item is stored. */
  readonly lists: WeakMap<
    object,
    { readonly field: ArrayField; readonly items: readonly unknown[]; readonly origins: readonly Origin[] }
  >;
  /**
   * The `cellKey` of each stored cell that a patch or a form emptied. The write empties it even if it is unreadable.
   */
  readonly emptied: Set<string>;
}

/** One write of a document. */
export interface DocumentWrite {
  /** The stored record that the document is written over, or `undefined` for a new record. */
  readonly base: OpenRecord | undefined;
  readonly id: string | undefined;
  /** Whether a record with that id is stored already. `changesOnly` then skips the rules for ids. */
  readonly isStored: boolean;
  readonly clear: readonly string[];
  readonly changesOnly: boolean;
}

// The state is kept under a symbol, since a private member would make the ESM and CommonJS declarations of the class
// incompatible. `Symbol.for` gives both builds the same symbol, so each can edit the other's documents.
const stateKey = /* @__PURE__ */ Symbol.for('mvschema.state');

/**
 * The state is wrapped in a function, because a reactive proxy wraps the objects that it hands out, but not functions.
 */
type StateHolder = () => DocumentState;

export function setState(document: object, state: DocumentState): void {
  Object.defineProperty(document, stateKey, { value: () => state, configurable: true });
}

function refuseNonDocument(): never {
  return refuse('This is not a document, but perhaps a copy or a proxy of one. Call the method on the original.');
}

/**
 * Returns the state if `value` is a document or a proxy of one. `instanceof` would miss a document from the other
 * build.
 */
export function findState(value: unknown): DocumentState | undefined {
  return (Object(value) as { [stateKey]?: StateHolder })[stateKey]?.();
}

/** Returns the state of a document, even through a proxy, and refuses anything else. To write, use {@link stateOf}. */
export function stateForReading(document: unknown): DocumentState {
  return findState(document) ?? refuseNonDocument();
}

/**
 * Returns a document's state for a write. It refuses any proxy but Vue's, because the rows that such a proxy hands out
 * can't be matched with the row objects that were read.
 */
export function stateOf(document: object): DocumentState {
  const state = stateForReading(document);
  return state.owner === unwrapVueProxy(document) ? state : refuseNonDocument();
}
