import { Schema, unicodeDelimiters } from 'mvschema';

/** How many of a product are left. The record's id is the `sku` of an order's line. */
export const stock = new Schema(
  { units: { type: 'number', path: 1, required: true, min: 0 } },
  { delimiters: unicodeDelimiters },
);
