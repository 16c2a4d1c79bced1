import type { Charset } from '../../base/record/charset.js';
import { habitsKey, type Habits } from '../../odm/query/dialect.js';

/** Tells a model which text can be in a sentence in this encoding, so that it tests the records for any other itself. */
export function habitsFor(charset: Charset): Record<typeof habitsKey, Habits> {
  function canSend(text: string): boolean {
    const bytes = charset.encode(text);
    return bytes !== undefined && !/[\xfb-\xff]/.test(bytes);
  }
  return { [habitsKey]: { canSend } };
}
