import type { badPath, tooDeep } from '../definition/mistakes.js';

/** How many positions a path may still have. Each enclosing array takes one. */
export type Room = 0 | 1 | 2 | 3;
export type LessRoom<TRoom extends Room> = [0, 0, 1, 2][TRoom];

export type NonZeroDigit = '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';

type IsPosition<TText, TSoFar = false> = TText extends `${infer TFirst}${infer TRest}`
  ? TFirst extends NonZeroDigit
    ? IsPosition<TRest, true>
    : TFirst extends '0'
      ? IsPosition<TRest, TSoFar>
      : false
  : TSoFar;

// A part of type `string` or `${number}` is only known at run time.
type IsPart<TText> = `${number}` extends TText ? true : IsPosition<TText>;

type CheckParts<TText, TRoom extends Room> = TText extends `${infer TPart}.${infer TRest}`
  ? IsPart<TPart> extends true
    ? CheckParts<TRest, LessRoom<TRoom>>
    : 'bad'
  : IsPart<TText> extends true
    ? TRoom extends 0
      ? 'deep'
      : never
    : 'bad';

/** `'bad'` or `'deep'`, or `never` if the path is sound. It has no field name, so fields with one path share the work. */
export type CheckPath<TPath, TRoom extends Room> = TPath extends number
  ? `${TPath}` extends `${string}.${string}`
    ? 'bad'
    : CheckParts<number extends TPath ? '1' : `${TPath}`, TRoom>
  : TPath extends string
    ? CheckParts<string extends TPath ? '1' : TPath, TRoom>
    : 'bad';

export type PathMistakes<TPath, TName extends string, TRoom extends Room> = {
  bad: ReturnType<typeof badPath<TName>>;
  deep: ReturnType<typeof tooDeep<TName>>;
}[CheckPath<TPath, TRoom> & ('bad' | 'deep')];
