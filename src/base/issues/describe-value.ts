import { isDataObject, isPromise, tagOf } from '../values/data.js';

const longestQuote = 40;

/** Names the kind of a value, such as `a string` or `an array`, without revealing the value. */
export function describeKind(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return 'an array';
  if (isPromise(value)) return 'a promise, which needs an await';
  if (isDataObject(value)) return 'an object';
  return tagOf(value) === 'Object' ? 'a collection' : `an instance of ${tagOf(value)}`;
}

/** Returns the message of a thrown value, which need not be an `Error`. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows a value in a message: short, on one line, and without calling any of its methods. */
export function describeValue(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'string') return describeKind(value);
  return JSON.stringify(value.length > longestQuote ? `${value.slice(0, longestQuote)}…` : value);
}
