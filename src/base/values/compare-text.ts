/** An order of text that is the same in every locale. */
export const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);
