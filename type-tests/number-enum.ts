import { Schema, compoundId } from 'mvschema';
import type {
  DocumentData,
  Filter,
  InferDocumentObject,
  InferSchemaType,
  InferUnvalidatedObject,
  SchemaDefinition,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';

export const tax = new Schema({
  rate: { type: 'number', path: 1, dbDecimals: 1, enum: [0, 12.5, 25], dictionary: 'RATE' },
  sign: { type: 'number', path: 2, enum: [-1, 1], required: true, default: 1 },
  bands: [{ type: 'number', path: 3, enum: [1, 2], required: true }],
});
type Tax = typeof tax;

true satisfies Assert<InferDocumentObject<Tax>, { rate: 0 | 12.5 | 25 | null; sign: -1 | 1; bands: (1 | 2)[] }>;
true satisfies Assert<DocumentData<Tax>['sign'], -1 | 1 | undefined>;
true satisfies Assert<InferUnvalidatedObject<Tax>['sign'], number | null>;
true satisfies Assert<InferSchemaType<{ type: 'number'; path: 1; enum: [1]; required: boolean }>, 1 | null>;
true satisfies Assert<InferSchemaType<{ type: 'number'; path: 1; enum: number[] }>, number | null>;

// The members don't widen under `satisfies`.
export const definition = { level: { type: 'number', path: 1, enum: [1, 2] } } satisfies SchemaDefinition;
true satisfies Assert<InferSchemaType<typeof definition>, { level: 1 | 2 | null }>;

tax.encode({ rate: 12.5 }, { base: '' });
// @ts-expect-error -- that is the stored text
tax.encode({ rate: 125 }, { base: '' });
// @ts-expect-error -- nor does a whole record hide it
tax.encode({ ...tax.decode(''), rate: 125 }, { base: '' });

({ rate: { $in: [0, 25, null] } }) satisfies Filter<Tax>;
({ rate: { $gt: 10 } }) satisfies Filter<Tax>;
// @ts-expect-error -- not a member
({ rate: 24 }) satisfies Filter<Tax>;

declare const anyNumber: number;
new Schema({ a: { type: 'number', path: 1, enum: [1, 2], default: anyNumber } });
new Schema({ a: { type: 'number', path: 1, enum: [1, 2], default: () => 2 } });
// @ts-expect-error -- not a member
new Schema({ a: { type: 'number', path: 1, enum: [1, 2], default: () => 3 } });

// An id holds the stored text, which is the member itself only where there is no scale.
export const id = compoundId('*', {
  half: { type: 'number', enum: [1, 2] },
  rate: { type: 'number', dbDecimals: 1, enum: [12.5] },
});
true satisfies Assert<ReturnType<typeof id.parse>, { half: 1 | 2; rate: 12.5 }>;
true satisfies Assert<ReturnType<typeof id.format>, `${1 | 2}*${number}`>;
