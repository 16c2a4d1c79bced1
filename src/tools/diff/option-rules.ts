import type { SchemaConstructorOptions } from '../../definition/schema-options.js';
import type { OptionName } from '../../infer/checks/definition-mistakes.js';
import { isObject } from '../../base/values/guards.js';
import type { Verdict } from './change.js';
import { exampleOfStorageChange } from './example.js';
import type { FieldSnapshot, Json, Options } from './snapshot.js';

// For each option of a field or a schema, a rule gives the severity and the consequence of changing it. The tables'
// types require a rule for every option, so a new option does not compile until it has one.

/**
 * Judges a change of one option. `old` or `now` is `undefined` if the option is left out and has no default. `owners`
 * are the whole old and new definitions that the option is in.
 */
type Rule<TOwner> = (
  old: Json | undefined,
  now: Json | undefined,
  owners: readonly [before: TOwner, after: TOwner],
) => Verdict;

const listOf = (value: Json | undefined): Json[] => [value ?? []].flat();
const missingFrom = (list: Json | undefined, other: Json | undefined): Json[] =>
  listOf(other).filter((member) => !listOf(list).includes(member));

const alwaysSafeRule = (consequence: string) => (): Verdict => ['safe', consequence];
const looser: Verdict = ['safe', 'Every record that passed still does.'];
const tighter: Verdict = ['data', 'Stored records that break it would be refused.'];
const judgeStoredFormChange: Rule<FieldSnapshot> = (_old, _now, [before, after]) => [
  'data',
  exampleOfStorageChange(before, after),
];

/**
 * For an option such as `match`, where a stricter value can't be told from a looser one: removing it is safe, and any
 * other change may refuse records.
 */
const judgeAsSafeOnlyIfRemoved = (_old: unknown, now: unknown): Verdict => (now === undefined ? looser : tighter);

/** For a bound. `direction` is 1 for a lower bound such as `min`, and -1 for an upper one. */
const boundChangeRule =
  (direction: 1 | -1): Rule<FieldSnapshot> =>
  (old, now) => {
    if (now === undefined || old === undefined) return judgeAsSafeOnlyIfRemoved(old, now);
    const [from, to] = direction === 1 ? [old, now] : [now, old];
    return typeof from === typeof to && (to as number) < (from as number) ? looser : tighter;
  };

/** Whether every id that passed the foreign key `old` passes `now`. */
function isForeignKeyNoStricter(old: Json | undefined, now: Json | undefined): boolean {
  if (now === undefined) return true;
  if (!isObject(old) || !isObject(now) || old.splitCharacter !== now.splitCharacter) return false;
  if (now.splitCharacter !== undefined)
    return Object.keys(now).every((part) => part === 'splitCharacter' || isForeignKeyNoStricter(old[part], now[part]));
  return missingFrom(now.file, old.file).length + missingFrom(now.keysToIgnore, old.keysToIgnore).length === 0;
}

const judgeForeignKeyChange = (old: Json | undefined, now: Json | undefined): Verdict =>
  isForeignKeyNoStricter(old, now)
    ? looser
    : ['data', 'A stored record that refers to a missing one could no longer be saved.'];

const angleBracketPathOf = ({ path }: FieldSnapshot): string => `<${path.replaceAll('.', ',')}>`;

const queriesOnly = alwaysSafeRule('Records and types are the same, but queries may select or order differently.');

export const fieldRules: Readonly<Record<Exclude<OptionName, 'meta'>, Rule<FieldSnapshot>>> = {
  type: judgeStoredFormChange,
  path: (_old, _now, [before, after]) => [
    'data',
    `Stored records have it in ${angleBracketPathOf(before)}, and it would be read from and written to ${angleBracketPathOf(after)}.`,
  ],
  dbDecimals: judgeStoredFormChange,
  dbFormat: judgeStoredFormChange,
  dbValues: judgeStoredFormChange,
  encrypted: (_, now) => [
    'data',
    now === true
      ? 'Stored plaintext would be taken for ciphertext.'
      : 'Stored ciphertext would be taken for the value.',
  ],
  required(_, now, [, { type }]) {
    if (now !== true) return ['code', 'Code that reads it must now allow for null.'];
    // A required boolean refuses no stored record, since an empty cell reads as false.
    return type === 'boolean'
      ? ['code', 'Code that makes a record must now give it.']
      : ['data', 'Stored records in which it is empty would be refused.'];
  },
  enum(old, now, [, { type }]) {
    if (listOf(old).includes('') !== listOf(now).includes(''))
      return [
        'data',
        `An empty cell would read as ${listOf(now).includes('') ? "'' and not null" : "null and not ''"}.`,
      ];
    if (now === undefined) return ['code', `Code that reads it must now allow for any ${type}.`];
    if (old === undefined) return ['data', 'Stored records with another value would be refused.'];
    const lost = missingFrom(now, old);
    if (lost.length > 0)
      return [
        'data',
        `Stored records with ${lost.map((member) => JSON.stringify(member)).join(' or ')} would be refused.`,
      ];
    return [
      'code',
      `Code that reads it must now allow for ${missingFrom(old, now)
        .map((member) => JSON.stringify(member))
        .join(' and ')}.`,
    ];
  },
  match: judgeAsSafeOnlyIfRemoved,
  rule: judgeAsSafeOnlyIfRemoved,
  // `minLength: 1` refuses nothing that is stored: an empty cell reads as null, and null is not checked for length.
  minLength: (old, now, owners) => (now === 1 ? looser : boundChangeRule(1)(old, now, owners)),
  maxLength: boundChangeRule(-1),
  min: boundChangeRule(1),
  max: boundChangeRule(-1),
  round: (_, now) => (now === false ? ['data', 'Stored records with more decimals would be refused.'] : looser),
  default(_, now, [, { required, arrays }]) {
    if (now === undefined && arrays) return ['data', 'A stored row that is written without it would have it emptied.'];
    return now === undefined && required === true
      ? ['code', 'Code that makes a record must now give it.']
      : ['safe', 'Only new records and rows get it.'];
  },
  description: alwaysSafeRule('Only JSON Schema shows it.'),
  foreignKey: judgeForeignKeyChange,
  rowKey: alwaysSafeRule('Records read the same, but a write may pair rows differently.'),
  dictionary: (_, now) =>
    now === undefined ? ['code', 'Filters and sorts that use it would not compile.'] : queriesOnly(),
  dictionaryConversion: queriesOnly,
  dictionaryCode: queriesOnly,
  justify: queriesOnly,
};

const countOccurrences = (list: Json | undefined, member: Json): number =>
  listOf(list).filter((other) => other === member).length;
const cipher = alwaysSafeRule('Only encrypted fields use it. A function that changes can not be seen.');

export const schemaRules: Readonly<Record<keyof SchemaConstructorOptions | 'refine', Rule<Options>>> = {
  idMatch: judgeAsSafeOnlyIfRemoved,
  idForeignKey: judgeForeignKeyChange,
  idJustify: queriesOnly,
  refine: (old, now) =>
    listOf(now).some((at) => countOccurrences(now, at) > countOccurrences(old, at)) ? tighter : looser,
  encrypt: cipher,
  decrypt: cipher,
  delimiters: () => ['data', 'Record strings would be split at other characters.'],
  dictionaries(old, now) {
    const typeOf = (item: unknown): unknown => (isObject(item) ? item.type : item && 'string');
    const lost = Object.entries(Object(old) as Options).filter(
      ([name, item]) => typeOf(item) !== typeOf(Reflect.get(Object(now), name)),
    );
    return lost.length === 0
      ? queriesOnly()
      : ['code', `Filters that use ${lost.map(([name]) => `'${name}'`).join(' or ')} may not compile.`];
  },
};
