// Gives the file `F` of a fake QM server indexes. The fake can't evaluate a sentence, so every record that a sentence
// looks at is selected, and a test asks which records those were.
import type { FakeAnswer } from './fake-qm-engine.js';
import { fakeQm, type FakeQm } from './fake-qm.js';

export interface FakeIndex {
  readonly attribute: number;
  readonly justification: 'L' | 'R';
  readonly isMultivalued?: boolean;
  readonly noNulls?: boolean;
  readonly needsBuild?: boolean;
}

export interface IndexedQm extends FakeQm {
  /** The selects so far, other than searches for padded values. */
  readonly sentences: string[];
  /** How often the file was searched for padded values. */
  paddingScans: number;
}

const done = (body: string): FakeAnswer => [0, 0, body];

function describeIndex({ attribute, justification, isMultivalued, noNulls, needsBuild }: FakeIndex): string {
  const flags = ['D', needsBuild ? '1' : '0', noNulls ? '1' : '0', '1'].join('\xfd');
  return [flags, attribute, '', '', justification, isMultivalued ? 'M' : 'S'].join('\xfe');
}

function idsByKey(records: Record<string, string>, index: FakeIndex): Map<string, string[]> {
  const entries = new Map<string, string[]>();
  for (const [id, record] of Object.entries(records)) {
    const cell = record.split('\xfe')[index.attribute - 1] ?? '';
    for (const key of index.isMultivalued ? cell.split('\xfd') : [cell]) {
      if (key !== '' || !index.noNulls) entries.set(key, [...(entries.get(key) ?? []), id]);
    }
  }
  return new Map([...entries].sort(([a], [b]) => Number(a) - Number(b) || a.localeCompare(b)));
}

/** The ids that a sentence names after its file, or `undefined` if it is over the whole file. */
export function namedIds(sentence: string): string[] | undefined {
  return /^select F ("[^"]*"(?: "[^"]*")*)/.exec(sentence)?.[1]?.slice(1, -1).split('" "');
}

export async function fakeIndexedQm(
  records: Record<string, string>,
  indexes: Record<string, FakeIndex>,
  items: Record<string, string>,
): Promise<IndexedQm> {
  const qm = Object.assign(await fakeQm({ F: records, 'DICT F': items }), {
    sentences: [] as string[],
    paddingScans: 0,
  });
  const indexNamed = (name: string): FakeIndex => indexes[name] as FakeIndex;
  let list: string[] = [];

  function select(sentence: string): string[] {
    if (sentence.includes("'~'")) {
      qm.paddingScans++;
      return Object.keys(records).filter((id) => /(?:^|\xfe)0\d/.test(String(records[id])));
    }
    qm.sentences.push(sentence);
    const sample = /sample (\d+)$/.exec(sentence)?.[1];
    return (namedIds(sentence) ?? Object.keys(records)).slice(0, Number(sample ?? Infinity));
  }

  qm.intercept = (message, body) => {
    if (message === 21 && body.startsWith('select F')) {
      list = select(body);
      return [0, list.length];
    }
    if (message === 14) return done(list.splice(0).join('\xfe'));
    // The other requests start with the file's handle.
    const rest = body.slice(2);
    if (message === 40 && rest === '\x0d\0\0\0') return done(Object.keys(indexes).length > 0 ? '1' : '0');
    if (message === 35) return done(Object.keys(indexes).join('\xfe'));
    if (message === 36) return done(describeIndex(indexNamed(rest)));
    if (message === 38) return done([...idsByKey(records, indexNamed(rest)).keys()].join('\xfe'));
    if (message !== 39) return undefined;
    const keyStart = 2 + rest.charCodeAt(0);
    const ids = idsByKey(records, indexNamed(rest.slice(2, keyStart))).get(rest.slice(keyStart));
    return done(ids?.join('\xfe') ?? '');
  };
  return qm;
}
