import { compileDefinition } from '../../definition/compile-definition.js';
import { isItem, type Field, type ObjectField } from '../../definition/field-tree.js';

/** One step down the field tree: a child's key, or an index. */
export interface Step {
  readonly key: string | number;
  readonly field: Field;
}

/** Where a name leads. If it is not `isWhole`, the rest of it makes no sense after these steps. */
export interface Route {
  readonly steps: readonly Step[];
  readonly isWhole: boolean;
}

/** Up to 15 digits, which a double always holds. With a leading zero, two names would mean one row. */
const indexPattern = /^(?:\.(0|[1-9]\d{0,14})|\[(0|[1-9]\d{0,14})\])(?=$|[.[])/;
/** What could be a key. An index, empty brackets and a key in quotes could not. */
const keyPattern = /^(?:\.[^.[\d]|\[[^\]'"\d][^\]]*\](?=$|[.[]))/;

type Match = [step: Step, length: number];

function matchChild({ children }: ObjectField, rest: string): Match | undefined {
  let longest: Match | undefined;
  for (const field of children) {
    const { key } = field;
    if (!rest.startsWith(key, 1)) continue;
    const spelling = rest.startsWith('.') ? `.${key}` : `[${key}]`;
    const isMatch = rest.startsWith(spelling) && ['', '.', '['].includes(rest.charAt(spelling.length));
    // A key may itself hold brackets.
    if (isMatch && spelling.length > (longest?.[1] ?? 0)) longest = [{ key, field }, spelling.length];
  }
  return longest;
}

/** What a form that edits may say of a row, besides its fields. */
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
 * Follows a name such as `lines.0.qty`, `lines[0][qty]` or `tags[]` down from `start`. A key that the schema
 * doesn't have gives `undefined`, so no text from a form ever becomes a property. In a form that `isEdit`,
 * a row has its controls too, and only a name that has nothing of the schema is passed over.
 */
export function parseName(start: Field, name: string, isEdit = false): Route | undefined {
  const steps: Step[] = [];
  let field = start;
  let rest = `.${name}`;
  while (rest !== '' && rest !== '[]') {
    const match = matchStep(field, rest) ?? (isEdit && isItem(field) ? matchChild(rowControls.root, rest) : undefined);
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
