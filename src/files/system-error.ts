/** Whether an error is the operating system's, with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(String(Reflect.get(Object(error), 'code')));
}

/** Makes a callback for `promise.catch` that swallows an error with one of these codes, and rethrows any other. */
export function ignoreErrorCodes(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasCode(error, ...codes)) throw error;
  };
}
