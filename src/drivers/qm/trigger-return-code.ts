import type { StoreError } from '../../base/issues/store-errors.js';
import { int16, results, type Answer, type Request } from './packet.js';

// No message fetches the variable, and DISPLAY does not know it. A query can evaluate it, for any one record.
// In hexadecimal, a mark in it does not split the list.
const query = `SELECT VOC SAMPLE 1 SAVING EVAL "OCONV(@TRIGGER.RETURN.CODE, 'MX0C')"`;

/** The bytes of `@TRIGGER.RETURN.CODE`, or `''` if they can't be had. Ask at once, since the next trigger resets it. */
export async function readTriggerReturnCode(exchange: (...request: Request) => Promise<Answer>): Promise<string> {
  await exchange('clearList', int16(0));
  const selected = await exchange('execute', query);
  if (selected.result !== results.done || selected.status !== 1) return '';
  const { body } = await exchange('takeList', int16(0));
  return Buffer.from(body, 'hex').toString('latin1');
}

/** Marks an error as a trigger's refusal that left the record as it was. */
export const withTriggerReturnCode = (error: StoreError, triggerReturnCode: string): StoreError =>
  Object.assign(error, { triggerReturnCode });
