import type { SchemaDefinition } from 'mvschema';
import type { Assert } from 'mvschema/testing';
import { expectType, type TypeEqual } from 'ts-expect';

type Fails<TActual, TExpected> = Assert<TActual, TExpected> extends true ? false : true;
type Any = ReturnType<typeof JSON.parse>;

// Identical types give true.
expectType<TypeEqual<Assert<{ a: (string | null)[] }, { a: (null | string)[] }>, true>>(true);
expectType<TypeEqual<Assert<never, never>, true>>(true);
expectType<TypeEqual<Assert<Any, Any>, true>>(true);
// A failure carries both types, and true is not assignable to it.
expectType<TypeEqual<Assert<1, 2>, { error: 'The types are not identical.'; expected: 2; actual: 1 }>>(true);
// @ts-expect-error -- the types differ
true satisfies Assert<string, string | null>;

// any, unknown and never are told apart, at the top and deep down.
expectType<Fails<Any, unknown>>(true);
expectType<Fails<unknown, Any>>(true);
expectType<Fails<Any, string>>(true);
expectType<Fails<Any, never>>(true);
expectType<Fails<never, string>>(true);
expectType<Fails<{ a: { b: Any }[] }, { a: { b: string }[] }>>(true);
expectType<Fails<{ a: { b: Any } }, { a: { b: unknown } }>>(true);
expectType<Fails<{ a: never[] }, { a: Any[] }>>(true);
// So are optional and readonly.
expectType<Fails<{ a: { b?: 1 } }, { a: { b: 1 | undefined } }>>(true);
expectType<Fails<{ a: { b: 1; c?: 1 } }, { a: { b: 1 } }>>(true);
expectType<Fails<{ a: { readonly b: 1 }[] }, { a: { b: 1 }[] }>>(true);
expectType<Fails<{ a: readonly 1[] }, { a: 1[] }>>(true);
// A union is compared whole.
expectType<Fails<1 | 2, 1>>(true);

// Depth hides nothing, even where both sides come from one recursive type.
type Nest<TLeaf, TDepth extends unknown[] = []> = TDepth['length'] extends 16
  ? TLeaf
  : { rows: Nest<TLeaf, [...TDepth, 0]>[] };
expectType<Fails<Nest<1>, Nest<2>>>(true);
expectType<Fails<Nest<Any>, Nest<2>>>(true);
expectType<Fails<Nest<{ a: 1 }>, Nest<{ readonly a: 1 }>>>(true);
expectType<Fails<Any[][][][][][], 1[][][][][][]>>(true);
expectType<Fails<Nest<1>, Nest<1>>>(false);
// A type that contains itself, or has methods, equals itself.
true satisfies Assert<SchemaDefinition, SchemaDefinition>;
true satisfies Assert<
  { at: Date; next: Promise<1>; pair: [1, 2?]; all: Map<string, 1> },
  { at: Date; next: Promise<1>; pair: [1, 2?]; all: Map<string, 1> }
>;
