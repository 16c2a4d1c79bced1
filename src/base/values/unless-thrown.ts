/** Calls `action` and returns its result, or `undefined` if it throws. */
export function unlessThrown<TResult>(action: () => TResult): TResult | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
