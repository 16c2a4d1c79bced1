import type { AreEqual } from './are-equal.js';
import type { DifferencePath } from './difference-path.js';

type Sentence<TPath> = TPath extends '' ? 'The types are not identical.' : `The types differ at '${TPath & string}'.`;

/**
 * `true` if two types are identical, and otherwise an object type that shows both, with an `error` that
 * names the path of a difference. It tells apart `any`, `unknown`, `never`, optional and `readonly`, at any depth.
 *
 * @example
 * ```ts
 * import { Schema, type InferDocumentObject } from 'mvschema';
 * import type { Assert } from 'mvschema/testing';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * true satisfies Assert<InferDocumentObject<typeof schema>, { name: string | null }>;
 * ```
 */
export type Assert<TActual, TExpected> =
  AreEqual<[TActual, TExpected]> extends true
    ? true
    : { error: Sentence<DifferencePath<TActual, TExpected>>; expected: TExpected; actual: TActual };
