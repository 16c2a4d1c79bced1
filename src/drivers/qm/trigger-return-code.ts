import type { StoreError } from '../../base/issues/store-errors.js';
import { int16, results, type Answer, type Request } from './packet.js';

// The protocol has no request for @TRIGGER.RETURN.CODE, and DISPLAY can't show it. So a query evaluates it, on an
// arbitrary record of the VOC. The value is saved in hexadecimal, so that a mark in it does not split the select list.
const query = `SELECT VOC SAMPLE 1 SAVING EVAL "OCONV(@TRIGGER.RETURN.CODE, 'MX0C')"`;

/**
 * Returns the bytes of `@TRIGGER.RETURN.CODE`, or `''` if they can't be read. Call it right after the refused request,
 * since the next trigger resets the variable.
 */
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
