// Checks a scalar's `path` at compile time. A path such as `'3.1.2'` has up to three positions: attribute, value and
// subvalue.

import type { badPathMessage, tooDeepMessage } from '../../definition/mistakes.js';

/** How many positions a path may have. It is 3 at the top of a definition, and each enclosing array uses one up. */
export type PositionsLeft = 0 | 1 | 2 | 3;
export type OneLess<TPositionsLeft extends PositionsLeft> = [0, 0, 1, 2][TPositionsLeft];

export type NonZeroDigit = '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';
export type Digit = '0' | NonZeroDigit;

/** Whether the text is all digits, and not zero. */
type IsPosition<TText, THasNonZeroDigit = false> = TText extends `${infer TFirst}${infer TRest}`
  ? TFirst extends NonZeroDigit
    ? IsPosition<TRest, true>
    : TFirst extends '0'
      ? IsPosition<TRest, THasNonZeroDigit>
      : false
  : THasNonZeroDigit;

/** Like `IsPosition`, but text typed `string` or `${number}` passes, since only the run-time check can judge it. */
type MayBePosition<TText> = `${number}` extends TText ? true : IsPosition<TText>;

type CheckPositions<TText, TPositionsLeft extends PositionsLeft> = TText extends `${infer TPosition}.${infer TRest}`
  ? MayBePosition<TPosition> extends true
    ? CheckPositions<TRest, OneLess<TPositionsLeft>>
    : 'bad'
  : MayBePosition<TText> extends true
    ? TPositionsLeft extends 0
      ? 'deep'
      : never
    : 'bad';

/**
 * `'bad'` for a malformed path, `'deep'` for a path with too many positions, or `never` for a valid path. It does not
 * take the field's name, so the compiler can reuse its result for every field with the same path.
 */
export type CheckPath<TPath, TPositionsLeft extends PositionsLeft> = TPath extends number
  ? `${TPath}` extends `${string}.${string}`
    ? 'bad'
    : CheckPositions<number extends TPath ? '1' : `${TPath}`, TPositionsLeft>
  : TPath extends string
    ? CheckPositions<string extends TPath ? '1' : TPath, TPositionsLeft>
    : 'bad';

/** The error sentence for the path of the field `TName`, or `never` if the path is valid. */
export type PathMistakes<TPath, TName extends string, TPositionsLeft extends PositionsLeft> = {
  bad: ReturnType<typeof badPathMessage<TName>>;
  deep: ReturnType<typeof tooDeepMessage<TName>>;
}[CheckPath<TPath, TPositionsLeft> & ('bad' | 'deep')];
