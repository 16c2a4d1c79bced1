import type { Problem } from '../../base/issues/issue.js';

/**
 * Stands in for what can't be converted, and gives the reason. No field takes a function, so `validate` reports it
 * in its turn among the other issues, and runs no rule on a value that was made up.
 */
export type Refusal = () => Problem;

const refusals = /* @__PURE__ */ new WeakSet();

export function refusal(code: Problem['code'], cause: string): Refusal {
  const made: Refusal = () => ({ code, cause });
  refusals.add(made);
  return made;
}

export const isRefusal = (value: unknown): value is Refusal => typeof value === 'function' && refusals.has(value);
