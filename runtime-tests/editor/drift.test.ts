import { expect, test } from 'vitest';
import { errorsIn } from '../support/editor.js';

const check = (runtime: string): string => `import type { DriftedMembers, NoneOf } from '../src/infer/checks/drift.js';
  interface Public { find(id: string, options?: { limit: number }): Promise<{ name: string } | null> }
  export type Checked = NoneOf<DriftedMembers<Public, ${runtime}>>;`;

test('a method may have looser types than its signature', () => {
  expect(errorsIn(check('{ find(id: unknown, options?: object): Promise<object | null> }'))).toEqual([]);
});

test.each([
  ['is missing', '{}', 'find'],
  ['has no signature', 'Public & { save(): void }', 'save'],
  ['lacks a parameter', '{ find(id: string): Promise<object | null> }', 'find'],
  ['has one more', '{ find(id: string, options?: object, more?: object): Promise<object | null> }', 'find'],
  ['needs one that is optional', '{ find(id: string, options: object): Promise<object | null> }', 'find'],
  ['takes another type', '{ find(id: number, options?: object): Promise<object | null> }', 'find'],
  ['is not async', '{ find(id: string, options?: object): object | null }', 'find'],
  ['gives a list', '{ find(id: string, options?: object): Promise<object[] | null> }', 'find'],
  ['never gives null', '{ find(id: string, options?: object): Promise<object> }', 'find'],
])('a method that %s is named in an error', (_, runtime, name) => {
  expect(errorsIn(check(runtime))[0]?.text).toContain(`Type '"${name}"'`);
});
