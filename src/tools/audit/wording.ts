import { describeValue } from '../../base/issues/describe-value.js';

const mostListed = 12;

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Names with commas between, cut short if there are many. */
export function listOf(names: readonly string[], most = mostListed): string {
  const rest = names.length - most;
  return rest > 1 ? `${names.slice(0, most).join(', ')} and ${rest.toLocaleString('en')} more` : names.join(', ');
}

/** How many records show something, and the id of one. */
export interface Evidence {
  records: number;
  example: string;
}

export const noEvidence = (): Evidence => ({ records: 0, example: '' });

export function addEvidence(evidence: Evidence, id: string): void {
  if (evidence.records++ === 0) evidence.example = id;
}

/** `3 records, such as "1001"`. */
export function describeEvidence({ records, example }: Evidence): string {
  return records === 1
    ? `the record ${describeValue(example)}`
    : `${countOf(records, 'record')}, such as ${describeValue(example)}`;
}
