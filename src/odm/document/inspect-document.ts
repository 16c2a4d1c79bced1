import { scalarsOf, type Field } from '../../definition/field-tree.js';
import { isData } from '../../base/values/data.js';
import { stateBehind } from './document-state.js';

/** What Node hands to a custom inspection. */
export type Inspect = (value: unknown, options: object) => string;

/** A document as `console.log` shows it: with the values of its getters, and without those of encrypted fields. */
export function inspectDocument(document: object, depth: number | null, options: object, inspect: Inspect): string {
  const { name } = document.constructor;
  if (depth !== null && depth < 0) return `[${name}]`;
  // A prototype is shown too, and has no state.
  const root = Object.hasOwn(document, 'constructor') ? undefined : stateBehind(document).layout?.root;
  const own = { _id: undefined, __v: undefined, ...document };
  const shown = Object.fromEntries(Object.entries(own).filter(([key]) => Object.hasOwn(document, key)));
  return `${name} ${inspect(root ? mask(root, shown) : shown, { ...options, depth })}`;
}

function mask(field: Field, value: unknown): unknown {
  if (value === null || value === undefined || !scalarsOf(field).some(({ cipher }) => cipher)) return value;
  if (field.kind === 'array' && Array.isArray(value)) return value.map((item) => mask(field.item, item));
  if (field.kind !== 'object' || !isData(value)) return '[encrypted]';
  const masked = field.children
    .filter(({ key }) => key in value)
    .map((child) => [child.key, mask(child, value[child.key])] as const);
  return { ...value, ...Object.fromEntries(masked) };
}
