import { Schema, type DocumentData, type DocumentPatch, type InferDocumentObject } from 'mvschema';
import type { Assert } from 'mvschema/testing';
import * as v from 'valibot';
import * as z from 'zod';

export const order = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true, default: 'O', rule: v.string() },
  made: {
    on: { type: 'ISOCalendarDate', path: 2, required: true, default: () => new Date().toISOString().slice(0, 10) },
  },
  qty: { type: 'number', path: 3, required: true, min: 1, round: false, rule: z.number().transform(String) },
}).refine(({ status, qty }) => (status === 'S' && qty > 9 ? [{ path: ['qty'], message: 'is too many' }] : []));

// Rules change no type. A default makes a required field optional in the input, but not nullable.
true satisfies Assert<InferDocumentObject<typeof order>['status' | 'qty'], 'O' | 'S' | number>;
order.encode({ qty: 1 });
true satisfies Assert<DocumentData<typeof order>['status'], 'O' | 'S' | undefined>;
// A patch still can't empty it.
true satisfies Assert<Extract<DocumentPatch<typeof order>['status' | 'made'], null>, never>;

// A default of an enum may be a function that gives a member.
new Schema({ a: { type: 'string', path: 1, enum: ['O'], default: () => 'O' } });
// @ts-expect-error -- not a member
new Schema({ a: { type: 'string', path: 1, enum: ['O'], default: () => 'X' } });
// @ts-expect-error -- the rule takes numbers
new Schema({ rows: [{ a: { type: 'string', path: 1, rule: v.number() } }] });
// @ts-expect-error -- the rule is asynchronous
new Schema({ a: { type: 'string', path: 1, rule: v.pipeAsync(v.string()) } });
// @ts-expect-error -- so is this one
order.refine(() => Promise.resolve([]));

// A rule may take only some values of its field's type, and does not change that type.
export const listed = new Schema({
  text: { type: 'string', path: 1, rule: z.enum(['A', 'B']) },
  count: { type: 'number', path: 2, rule: v.picklist([1, 2]) },
  accepted: { type: 'boolean', path: 3, rule: z.literal(true) },
  day: { type: 'ISOCalendarDate', path: 4, rule: v.picklist(['2022-05-20']) },
  code: { type: 'string', path: 5, enum: ['A1', 'B'], rule: z.templateLiteral(['A', z.number()]) },
});
true satisfies Assert<
  Omit<InferDocumentObject<typeof listed>, 'day'>,
  { text: string | null; count: number | null; accepted: boolean | null; code: 'A1' | 'B' | null }
>;
// @ts-expect-error -- the members are strings
new Schema({ a: { type: 'number', path: 1, rule: z.enum(['1']) } });
// @ts-expect-error -- the two enums share no member
new Schema({ a: { type: 'string', path: 1, enum: ['O'], rule: v.picklist(['X']) } });
// @ts-expect-error -- a date is text here
new Schema({ a: { type: 'ISOCalendarDate', path: 1, rule: z.date() } });
// @ts-expect-error -- null is never given to a rule
new Schema({ a: { type: 'string', path: 1, rule: z.number().nullable() } });

// A default is of its field's type, and a member of its enum, at any depth.
new Schema({
  rows: [
    {
      a: { type: 'string', path: '1.1', enum: ['O'], default: 'O' },
      b: { type: 'ISOTime', path: 2, default: '12:00:00.000' },
    },
  ],
});
// @ts-expect-error -- not a boolean
new Schema({ rows: [{ a: { type: 'boolean', path: 1, default: 0 } }] });
// @ts-expect-error -- not a member
new Schema({ rows: [{ a: { type: 'string', path: 1, enum: ['O'], default: 'X' } }] });
// @ts-expect-error -- a sound default does not hide a misspelt option
new Schema({ a: { type: 'string', path: 1, enum: ['O'], default: 'O', requierd: true } });
// @ts-expect-error -- nor a bad path
new Schema({ a: { type: 'string', path: 0, enum: ['O'], default: 'O' } });
