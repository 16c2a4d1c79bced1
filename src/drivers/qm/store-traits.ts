import type { Charset } from '../../base/record/charset.js';
import { storeTraitsKey, type StoreTraits } from '../../odm/query/dialect.js';

/**
 * Returns the hidden property that tells a model two things about a QM store: that its `select` can use a `SelectPlan`,
 * and which text it can send in a query sentence in this encoding. For a filter on any other text, the model reads the
 * records and tests them itself.
 */
export function storeTraitsFor(charset: Charset): Record<typeof storeTraitsKey, StoreTraits> {
  function canSend(text: string): boolean {
    const bytes = charset.encode(text);
    return bytes !== undefined && !/[\xfb-\xff]/.test(bytes);
  }
  return { [storeTraitsKey]: { canSend, takesPlans: true } };
}
