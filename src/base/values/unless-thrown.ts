/** The result of an action that can refuse only by throwing, or `undefined` if it does. */
export function unlessThrown<TResult>(action: () => TResult): TResult | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
