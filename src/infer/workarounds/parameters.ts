// What lets a parameter take all that runs, while its type stays a single one that makes short errors.

/** `TTaken`, with `TArgument` inferred from the argument on the way. */
export type Inferring<TArgument, TTaken> = ([TArgument] extends [unknown] ? unknown : TArgument) & TTaken;

/**
 * The branch that a conditional type of one-element tuples takes. While that depends on a caller's own type parameter,
 * an argument has to fit only one branch, where a bare conditional type would need it to fit both. So
 * `<TSchema extends Schema>(schema: TSchema, data: DocumentData<TSchema>) => schema.encode(data)` compiles.
 */
export type EitherBranch<TBranches extends [unknown]> = TBranches[0];

/** `never` once `TParameter` is known. While it depends on a caller's own type parameter, this takes a `TValue`. */
export type WhileGeneric<TParameter, TValue = TParameter> = EitherBranch<
  [TParameter] extends [unknown] ? [never] : [TValue]
>;

/**
 * The result of a method with an unused type parameter `TOverride`. Callers get `TResult`. To a subclass's
 * own method of that name, such as `toJSON(): { id: string }`, it is enough to give `TLeast`.
 */
export type Overridable<TOverride, TResult, TLeast = unknown> = EitherBranch<
  unknown extends TOverride ? [TResult] : [TLeast]
>;

/** The same with every array read-only, so that it takes a value written `as const`. */
export type Frozen<TValue> = TValue extends readonly (infer TItem)[]
  ? readonly Frozen<TItem>[]
  : TValue extends object
    ? { [TKey in keyof TValue]: Frozen<TValue[TKey]> }
    : TValue;

/** Ruling these out for a `string[]` makes the compiler blame the one wrong path in a list, and not the whole list. */
type NotWrittenOut = {
  readonly [TIndex in 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15]?: never;
};

/** A list of paths. One that is written out is checked here, and a plain `string[]` when it is used. */
export type PathList<TPath> = readonly TPath[] | (readonly string[] & NotWrittenOut);

/** One member of a union. */
export type OneOf<TUnion> = (TUnion extends unknown ? (member: () => TUnion) => void : never) extends (
  all: infer TAll,
) => void
  ? TAll extends () => infer TLast
    ? TLast
    : never
  : never;

/** A type parameter in a result, where it must not be inferred from what the caller expects. */
export type Fixed<TValue> = [TValue][TValue extends unknown ? 0 : never];

/** The keys that an object is sure to have. */
export type SureKeys<TFields> = {
  [TKey in keyof TFields]-?: undefined extends TFields[TKey] ? never : TKey;
}[keyof TFields];
