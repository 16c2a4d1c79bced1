import { refuse } from '../../base/issues/errors.js';
import { recordName } from '../../base/issues/store-errors.js';
import type { RecordWrite } from './record-store.js';

/**
 * Refuses a `writeAll` that names a record twice: both versions would pass the check, and one write be lost.
 * `keyOf` gives the same text for writes that reach the same record.
 */
export function checkDistinct<TWrite extends Pick<RecordWrite, 'file' | 'id'>>(
  writes: readonly TWrite[],
  keyOf: (write: TWrite) => string = ({ file, id }) => JSON.stringify([file, id]),
): void {
  const seen = new Set<string>();
  for (const write of writes) {
    const key = keyOf(write);
    if (seen.has(key)) refuse(`${recordName(write.file, write.id)} is written twice in one call. Give it once.`);
    seen.add(key);
  }
}
