import { Schema, compoundId, type IdPartsDefinition, type ISOCalendarDate } from 'mvschema';
import type { Assert } from 'mvschema/testing';

export const stockId = compoundId('*', {
  site: { type: 'string', enum: ['OSL', 'BER'], foreignKey: { file: 'SITES', entityName: 'site' } },
  day: { type: 'ISOCalendarDate' },
  line: { type: 'number', min: 1 },
});
export const stock = new Schema({}, { ...stockId.options });

// Every part is required, and the id is a template of their stored texts.
true satisfies Assert<ReturnType<typeof stockId.parse>, { site: 'OSL' | 'BER'; day: ISOCalendarDate; line: number }>;
true satisfies Assert<ReturnType<typeof stockId.format>, `${'OSL' | 'BER'}*${number}*${number}`>;
// @ts-expect-error -- a part is missing
stockId.format({ site: 'OSL', line: 3 });

// The order is the one that was written, and not that of the alphabet or of the first use of each name.
export const reversed = compoundId('-', {
  line: { type: 'string', enum: ['1st'] },
  z: { type: 'boolean' },
  day: { type: 'boolean', dbValues: { true: 'Y', false: 'N' } },
  a: { type: 'string' },
  site: { type: 'string', enum: ['last'] },
});
true satisfies Assert<ReturnType<typeof reversed.format>, `1st-${0 | 1}-${'Y' | 'N'}-${string}-last`>;
export const single = compoundId('*', { n: { type: 'number' } });
true satisfies Assert<ReturnType<typeof single.format>, `${number}`>;

// Parts that are built at run time give any text.
declare const parts: IdPartsDefinition;
export const built = compoundId('*', parts);
true satisfies Assert<ReturnType<typeof built.format>, string>;

// @ts-expect-error -- a part has no path
compoundId('*', { a: { type: 'string', path: 1 } });
// @ts-expect-error -- an option of another type
compoundId('*', { a: { type: 'string', min: 1 } });
// @ts-expect-error -- a part is always required
compoundId('*', { a: { type: 'string', required: false } });
