import { scalarsOf, type Field } from '../../definition/field-tree.js';
import { isDataObject } from '../../base/values/data.js';
import { stateForReading } from './document-state.js';

/** What Node hands to a custom inspection. */
export type Inspect = (value: unknown, options: object) => string;

/**
 * Formats a document for `console.log`, with the values of its own getters, and `[encrypted]` for each encrypted field.
 */
export function inspectDocument(document: object, depth: number | null, options: object, inspect: Inspect): string {
  const { name } = document.constructor;
  if (depth !== null && depth < 0) return `[${name}]`;
  // Node calls this for a class's prototype too, which has its own `constructor` and no state.
  const root = Object.hasOwn(document, 'constructor') ? undefined : stateForReading(document).layout?.root;
  // This puts `_id` and `__v` first. The next line drops them again if the document has none.
  const own = { _id: undefined, __v: undefined, ...document };
  const shown = Object.fromEntries(Object.entries(own).filter(([key]) => Object.hasOwn(document, key)));
  return `${name} ${inspect(root ? maskEncrypted(root, shown) : shown, { ...options, depth })}`;
}

function maskEncrypted(field: Field, value: unknown): unknown {
  if (value === null || value === undefined || !scalarsOf(field).some(({ cipher }) => cipher)) return value;
  if (field.kind === 'array' && Array.isArray(value)) return value.map((item) => maskEncrypted(field.item, item));
  if (field.kind !== 'object' || !isDataObject(value)) return '[encrypted]';
  const masked = field.children
    .filter(({ key }) => key in value)
    .map((child) => [child.key, maskEncrypted(child, value[child.key])] as const);
  return { ...value, ...Object.fromEntries(masked) };
}
