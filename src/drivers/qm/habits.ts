import type { Charset } from '../../base/record/charset.js';
import { habitsKey, type Habits } from '../../odm/query/dialect.js';

/**
 * What a model needs to know of a QM store: that it can make use of a plan, and which text can be in a sentence in its
 * encoding. The model tests the records for any other text itself.
 */
export function habitsFor(charset: Charset): Record<typeof habitsKey, Habits> {
  function canSend(text: string): boolean {
    const bytes = charset.encode(text);
    return bytes !== undefined && !/[\xfb-\xff]/.test(bytes);
  }
  return { [habitsKey]: { canSend, takesPlans: true } };
}
