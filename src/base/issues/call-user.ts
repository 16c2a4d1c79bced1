import { isPromise } from '../values/data.js';
import { messageOf } from './describe-value.js';
import { refuse } from './errors.js';

/**
 * Calls a user's rule or default, which must be synchronous. If it throws, that is a fault of the program and not
 * of the value. What it throws may quote the value, so with `isSecret` it is not passed on.
 */
export function callUser<TResult>(what: string, isSecret: boolean, call: () => TResult): TResult {
  let result: TResult;
  try {
    result = call();
  } catch (cause) {
    return isSecret ? refuse(`${what} threw.`) : refuse(`${what} threw: ${messageOf(cause)}`, { cause });
  }
  if (!isPromise(result)) return result;
  result.then(undefined, () => undefined);
  return refuse(`${what} gave a promise. It must be synchronous, and not throw.`);
}
