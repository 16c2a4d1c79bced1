/** Whether `_raw` shows to `in`, `Object.keys`, spread and JSON. */
export function rawIsVisible(document: object): boolean[] {
  return [
    '_raw' in document,
    Object.keys(document).includes('_raw'),
    '_raw' in { ...document },
    JSON.stringify(document).includes('"_raw"'),
  ];
}
