import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { tagOf } from '../../base/values/data.js';
import { stateOf, type DocumentWrite } from './document-state.js';

// A write heeds the methods that a subclass overrides.

/** Calls a subclass's method as part of a write, so that its call of `super` has that write's base and options. */
export function callWithin<TResult>(document: object, write: DocumentWrite, call: () => TResult): TResult {
  const state = stateOf(document);
  const outer = state.writing;
  state.writing = write;
  try {
    return call();
  } finally {
    state.writing = outer;
  }
}

/** The schema's own issues, and one more for each message that a subclass's `validate()` added to them. */
export function withMessages(own: readonly Issue[], messages: unknown): Issue[] {
  if (messages === undefined) return [...own];
  if (tagOf(messages) !== 'Map')
    refuse(`validate() must give a Map of messages by dotted path (found ${describeKind(messages)}).`);
  const known = new Set(own.map(({ message }) => message));
  const added = [...(messages as Map<string, string[]>)].flatMap(([name, texts]) =>
    [texts].flat().flatMap((message): Issue | [] => {
      const path = name === '' ? [] : name.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));
      return known.has(message) ? [] : { code: 'custom', category: 'validation', message, path };
    }),
  );
  return [...own, ...added];
}
