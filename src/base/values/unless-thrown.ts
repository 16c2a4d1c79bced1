/** Calls `action` and returns its result, or `undefined` if it throws. */
export function tryOrUndefined<TResult>(action: () => TResult): TResult | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
