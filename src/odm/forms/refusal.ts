import type { Problem } from '../../base/issues/issue.js';

/**
 * A placeholder for an input that can't be converted. Calling it gives the reason. No field accepts a function, so
 * `validate` reports an issue at that path, in order among the other issues, and runs no rule on a made-up value.
 */
export type Refusal = () => Problem;

const refusals = /* @__PURE__ */ new WeakSet();

export function refusal(code: Problem['code'], cause: string): Refusal {
  const made: Refusal = () => ({ code, cause });
  refusals.add(made);
  return made;
}

export const isRefusal = (value: unknown): value is Refusal => typeof value === 'function' && refusals.has(value);
