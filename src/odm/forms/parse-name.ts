import { compileDefinition } from '../../definition/compile-definition.js';
import { isArrayItem, type Field, type ObjectField } from '../../definition/field-tree.js';

/** One step down the field tree: a child's key, or an index. */
export interface Step {
  readonly key: string | number;
  readonly field: Field;
}

/**
 * The steps that an input's name takes through the schema. If `isWhole` is false, the name goes on past these steps
 * with text that matches nothing, as `lines.x` does after `lines`.
 */
export interface Route {
  readonly steps: readonly Step[];
  readonly isWhole: boolean;
}

/**
 * Matches an index, `.0` or `[0]`, of up to 15 digits, which a double always holds. A leading zero is not allowed, or
 * `lines.1` and `lines.01` would name the same row.
 */
const indexPattern = /^(?:\.(0|[1-9]\d{0,14})|\[(0|[1-9]\d{0,14})\])(?=$|[.[])/;
/** Matches the start of what could be a field's key, `.qty` or `[qty]`, but not `[0]`, `[]` or `['qty']`. */
const keyPattern = /^(?:\.[^.[\d]|\[[^\]'"\d][^\]]*\](?=$|[.[]))/;

type Match = [step: Step, length: number];

/** Finds the child whose key `rest` starts with, as `.key` or `[key]`, and the count of characters that it takes up. */
function matchChild({ children }: ObjectField, rest: string): Match | undefined {
  let longest: Match | undefined;
  for (const field of children) {
    const { key } = field;
    if (!rest.startsWith(key, 1)) continue;
    const spelling = rest.startsWith('.') ? `.${key}` : `[${key}]`;
    const isMatch = rest.startsWith(spelling) && ['', '.', '['].includes(rest.charAt(spelling.length));
    // A key may itself hold brackets, as `a[b]` beside `a` does, so the longest match wins.
    if (isMatch && spelling.length > (longest?.[1] ?? 0)) longest = [{ key, field }, spelling.length];
  }
  return longest;
}

/** The inputs that an edit form may send for a row, besides its fields: `lines.0._remove` and `lines.0._order`. */
export const rowControls = /* @__PURE__ */ compileDefinition({
  definition: { _remove: { type: 'boolean', path: 1 }, _order: { type: 'number', path: 2, dbFormat: 'decimal' } },
  options: {},
});

function matchStep(field: Field, rest: string): Match | undefined {
  if (field.kind === 'object') return matchChild(field, rest);
  if (field.kind === 'scalar') return undefined;
  const found = indexPattern.exec(rest);
  return found ? [{ key: Number(found[1] ?? found[2]), field: field.item }, found[0].length] : undefined;
}

/**
 * Follows a name such as `lines.0.qty`, `lines[0][qty]` or `tags[]` down from `start`. Returns `undefined` for a key
 * that the schema doesn't have, so no text from a form ever becomes a property. With `isEdit`, a row also has the
 * {@link rowControls}, and only an unknown top-level key gives `undefined`: `lines.0.typo` gives a route that is not
 * whole.
 */
export function resolveInputName(start: Field, name: string, isEdit = false): Route | undefined {
  const steps: Step[] = [];
  let field = start;
  let rest = `.${name}`;
  while (rest !== '' && rest !== '[]') {
    const match =
      matchStep(field, rest) ?? (isEdit && isArrayItem(field) ? matchChild(rowControls.root, rest) : undefined);
    if (match === undefined) {
      const isUnknown = isEdit
        ? field.trail.length === 0 && !name.includes('__proto__')
        : field.kind === 'object' && (field.trail.length === 0 || keyPattern.test(rest));
      return isUnknown ? undefined : { steps, isWhole: false };
    }
    const [step, length] = match;
    steps.push(step);
    field = step.field;
    rest = rest.slice(length);
  }
  return { steps, isWhole: true };
}
