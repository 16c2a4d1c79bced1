import type { badPath, tooDeep } from '../../definition/mistakes.js';

/** How many positions a path may still have. Each enclosing array takes one. */
export type PositionsLeft = 0 | 1 | 2 | 3;
export type OneLess<TLeft extends PositionsLeft> = [0, 0, 1, 2][TLeft];

export type NonZeroDigit = '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';
export type Digit = '0' | NonZeroDigit;

type IsPosition<TText, TSoFar = false> = TText extends `${infer TFirst}${infer TRest}`
  ? TFirst extends NonZeroDigit
    ? IsPosition<TRest, true>
    : TFirst extends '0'
      ? IsPosition<TRest, TSoFar>
      : false
  : TSoFar;

// A part of type `string` or `${number}` is only known at run time.
type IsPart<TText> = `${number}` extends TText ? true : IsPosition<TText>;

type CheckParts<TText, TLeft extends PositionsLeft> = TText extends `${infer TPart}.${infer TRest}`
  ? IsPart<TPart> extends true
    ? CheckParts<TRest, OneLess<TLeft>>
    : 'bad'
  : IsPart<TText> extends true
    ? TLeft extends 0
      ? 'deep'
      : never
    : 'bad';

/** `'bad'` or `'deep'`, or `never` if the path is sound. It has no field name, so fields with one path share the work. */
export type CheckPath<TPath, TLeft extends PositionsLeft> = TPath extends number
  ? `${TPath}` extends `${string}.${string}`
    ? 'bad'
    : CheckParts<number extends TPath ? '1' : `${TPath}`, TLeft>
  : TPath extends string
    ? CheckParts<string extends TPath ? '1' : TPath, TLeft>
    : 'bad';

export type PathMistakes<TPath, TName extends string, TLeft extends PositionsLeft> = {
  bad: ReturnType<typeof badPath<TName>>;
  deep: ReturnType<typeof tooDeep<TName>>;
}[CheckPath<TPath, TLeft> & ('bad' | 'deep')];
