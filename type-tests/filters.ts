import { Schema, compileModel, count, iterate, memoryStore, type SchemaFilter } from 'mvschema';
import type { Assert } from 'mvschema/testing';

const customer = new Schema(
  {
    name: { type: 'string', path: 1, dictionary: 'NAME' },
    flags: [{ type: 'string', path: 2, enum: ['HOLD', 'DEAD'], dictionary: 'FLAG' }],
    since: { type: 'ISOCalendarDate', path: 3, dictionary: 'SINCE', dictionaryCode: 'D-YMD' },
    phones: [
      {
        kind: { type: 'string', path: 4, dictionary: 'KIND' },
        rank: { type: 'number', path: 5, dictionary: 'RANK' },
      },
    ],
  },
  { dictionaries: { owed: { type: 'number', dictionary: 'OWED', dictionaryCode: 'ML2' } } },
);
const Customer = compileModel(memoryStore(), customer, 'CUSTOMERS');

type Conditions = Required<SchemaFilter<typeof customer>>;
type Operand<TCondition, TOperator> = TCondition extends unknown
  ? TOperator extends keyof TCondition
    ? Required<TCondition>[TOperator]
    : never
  : never;

// $none takes a list of the field's own values.
true satisfies Assert<Operand<Conditions['flags'], '$none'>, readonly ('HOLD' | 'DEAD' | null)[]>;
true satisfies Assert<Operand<Conditions['owed'], '$none'>, readonly (number | null)[]>;
true satisfies Assert<Operand<Conditions['_id'], '$none'>, readonly (string | null)[]>;
// $ignoreCase is for strings alone.
true satisfies Assert<Operand<Conditions['name'], '$ignoreCase'> & {}, boolean>;
true satisfies Assert<Operand<Conditions['since'] | Conditions['phones.rank'], '$ignoreCase'>, never>;

void Customer.find({ flags: { $none: ['HOLD', null] }, name: { $startsWith: "o'b", $ignoreCase: true } });
void count(Customer, { $or: [{ _id: { $in: ['a'], $ignoreCase: true } }, { since: { $none: ['2022-05-20'] } }] });
void iterate(Customer, { phones: { $elemMatch: { kind: { $eq: 'home', $ignoreCase: true }, rank: { $none: [1] } } } });
// @ts-expect-error -- not a member of the enum
void Customer.find({ flags: { $none: ['VIP'] } });
// @ts-expect-error -- not a list
void Customer.find({ name: { $none: 'a' } });
// @ts-expect-error -- a number has no case
void Customer.find({ 'phones.rank': { $eq: 1, $ignoreCase: true } });
// @ts-expect-error -- not a boolean
void Customer.find({ name: { $eq: 'a', $ignoreCase: 'yes' } });
