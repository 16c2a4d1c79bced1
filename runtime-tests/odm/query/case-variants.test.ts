import { expect, test } from 'vitest';
import { foreignUpperCases } from '../../../src/odm/query/sentence/case-variants.js';

test('the list has every upper case that brings an ASCII letter from outside ASCII', () => {
  const found = new Set<string>();
  for (let code = 0x80; code <= 0x1ffff; code++) {
    const upper = String.fromCodePoint(code).toUpperCase();
    if (/[ -~]/.test(upper)) found.add(upper);
  }
  expect([...found].sort()).toEqual([...foreignUpperCases].sort());
});
