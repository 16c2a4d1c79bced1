import type { Assert } from 'mvschema/testing';
import { defineRepository, type Connection } from '../examples/odm.js';

// The example ODM compiles, and its users keep exact types.
declare const connection: Connection;
export const stock = defineRepository(connection, 'STOCK', {
  count: { type: 'number', path: 1, required: true, dictionary: 'COUNT' },
});
true satisfies Assert<Awaited<ReturnType<typeof stock.where>>[number]['count'], number>;
// @ts-expect-error -- not a number
void stock.where({ count: 'many' });
