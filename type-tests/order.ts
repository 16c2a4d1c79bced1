import { Schema } from 'mvschema';

export const order = new Schema(
  {
    customer: { type: 'string', path: 1, required: true, dictionary: 'CUST' },
    status: { type: 'string', path: 2, enum: ['O', 'S'], dictionary: 'STATUS' },
    ship: { city: { type: 'string', path: '3.1' } },
    notes: [{ type: 'string', path: 4 }],
    lines: [
      {
        sku: { type: 'string', path: 6, required: true },
        price: { type: 'number', path: 7, dbDecimals: 2, dictionary: 'PRICE' },
      },
    ],
  },
  { dictionaries: { name: 'CUST.NAME', due: { type: 'ISOCalendarDate', dictionary: 'DUE' } } },
);

export type OrderSchema = typeof order;
