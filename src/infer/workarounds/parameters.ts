// Helper types for the parameters and results of public functions. They make the compiler accept calls that run
// correctly, without overloads, whose errors are long. In the examples, `order` is a schema and `Order` its model
// class.

/**
 * A parameter of type `TAccepted`, from whose argument the compiler also infers `TArgument`. The compiler infers from
 * both branches of the conditional type, which then resolves to `unknown` and drops out.
 *
 * A plain `TArgument & TAccepted` would allow any extra property, so this misspelt option would compile:
 * `order.encode({}, { base, claer: [] })`.
 */
export type Inferring<TArgument, TAccepted> = ([TArgument] extends [unknown] ? unknown : TArgument) & TAccepted;

/**
 * Unwraps a conditional type whose branches are one-element tuples: `EitherBranch<X extends Y ? [A] : [B]>` is `A` or
 * `B`. The wrapping matters while `X` depends on a caller's own type parameter. An argument then has to fit either
 * branch, where a bare conditional type would need it to fit both. Without it, this would not compile:
 * `<TSchema extends Schema>(schema: TSchema, data: DocumentData<TSchema>) => schema.encode(data)`.
 */
export type EitherBranch<TBranches extends [unknown]> = TBranches[0];

/**
 * A union member that accepts a `TValue` while `TParameter` depends on a caller's own type parameter. Once `TParameter`
 * is known it is `never`, so it stays out of hovers and errors. Without it, this would not compile:
 * `<S extends Schema>(Model: ModelConstructor<S>, patch: DocumentPatch<S>) => Model.updateById('1', patch)`.
 */
export type WhileGeneric<TParameter, TValue = TParameter> = EitherBranch<
  [TParameter] extends [unknown] ? [never] : [TValue]
>;

/**
 * The result type of a method that a subclass may override with a different result. The method declares a type
 * parameter `TOverride` for this purpose alone. In a call, `TOverride` is inferred as `unknown`, so the caller gets
 * `TResult`. When the compiler checks an override, `TOverride` stays generic, so returning `TOverrideResult` is enough.
 * Without it, this would not compile: `class Summary extends Order { toJSON() { return { id: this._id }; } }`.
 */
export type Overridable<TOverride, TResult, TOverrideResult = unknown> = EitherBranch<
  unknown extends TOverride ? [TResult] : [TOverrideResult]
>;

/**
 * `TValue` with every array made read-only, at any depth, so that a parameter accepts data written `as const`:
 * `const data = { notes: ['a'] } as const; order.encode(data, { base })`.
 */
export type WithReadonlyArrays<TValue> = TValue extends readonly (infer TItem)[]
  ? readonly WithReadonlyArrays<TItem>[]
  : TValue extends object
    ? { [TKey in keyof TValue]: WithReadonlyArrays<TValue[TKey]> }
    : TValue;

/**
 * Fits a variable of type `string[]`, but not an array literal, whose first items the compiler knows. Index 0 alone
 * would tell the two apart. The other indexes make the compiler underline the one wrong path in a literal, and not the
 * whole list.
 */
type NotArrayLiteral = {
  readonly [TIndex in 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15]?: never;
};

/**
 * A list of field paths. The compiler checks an array literal, so it refuses the misspelt `order.pick(['line'])`. A
 * variable of type `string[]` is accepted too, and is checked at run time.
 */
export type PathList<TPath> = readonly TPath[] | (readonly string[] & NotArrayLiteral);

/**
 * Picks one member of a union, so that an error can name a single field: `OneOf<'a' | 'b'>` is `'a'` or `'b'`. It turns
 * the members into the overloads of a function, and `infer` then sees only the last overload.
 */
export type OneOf<TUnion> = (TUnion extends unknown ? (member: () => TUnion) => void : never) extends (
  all: infer TAll,
) => void
  ? TAll extends () => infer TLast
    ? TLast
    : never
  : never;

/**
 * The same type as `TValue`, but the compiler infers no type parameter from this place, as with `NoInfer`. So
 * `compileModel(store, order, 'ORDERS', { beforeWrite: plugin })` takes its schema type from `order` and not from
 * `plugin`, and the type that a caller expects from `Order.find()` is not used to infer a projection.
 */
export type NotInferred<TValue> = [TValue][TValue extends unknown ? 0 : never];

/** The keys whose values can't be missing or `undefined`: `'a'` for `{ a: 1; b?: 1; c: 1 | undefined }`. */
export type SureKeys<TFields> = {
  [TKey in keyof TFields]-?: undefined extends TFields[TKey] ? never : TKey;
}[keyof TFields];
