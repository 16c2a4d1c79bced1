import { describeValue } from '../../base/issues/describe-value.js';

const mostListed = 12;

/** Writes a count with its noun: `1 record`, or `1,200 records`. */
export function describeCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins names with commas. A long list is cut after `most` names, and ends like `and 5 more`. */
export function joinAndTruncate(names: readonly string[], most = mostListed): string {
  const rest = names.length - most;
  return rest > 1 ? `${names.slice(0, most).join(', ')} and ${rest.toLocaleString('en')} more` : names.join(', ');
}

/** How many records support a finding, and the id of the first, as an example. */
export interface Evidence {
  records: number;
  example: string;
}

export const noEvidence = (): Evidence => ({ records: 0, example: '' });

export function countRecordAsEvidence(evidence: Evidence, id: string): void {
  if (evidence.records++ === 0) evidence.example = id;
}

/** Puts evidence into words: `3 records, such as "1001"`, or `the record "1001"` if there is only one. */
export function describeEvidence({ records, example }: Evidence): string {
  return records === 1
    ? `the record ${describeValue(example)}`
    : `${describeCount(records, 'record')}, such as ${describeValue(example)}`;
}
