import { Schema, unicodeDelimiters, withRowIds } from 'mvschema';

/** The whole record, as the BASIC programs know it. */
export const order = new Schema(
  {
    customer: { type: 'string', path: 1, required: true, maxLength: 30, description: 'A name or an account code.' },
    status: { type: 'string', path: 2, enum: ['O', 'S'], required: true },
    creditNote: { type: 'string', path: 3 },
    lines: [
      {
        sku: { type: 'string', path: 4, required: true, maxLength: 12 },
        qty: { type: 'number', path: 5, required: true, min: 1, max: 999, round: false, default: 1 },
        cost: { type: 'number', path: 6, dbDecimals: 2 },
      },
    ],
    placed: { type: 'ISOCalendarDateTime', path: 8, dbFormat: 's', description: 'Local time at the shop.' },
    deliverOn: { type: 'ISOCalendarDate', path: 9, description: 'Blank for the next round.' },
    deliverAt: { type: 'ISOTime', path: 10, min: '08:00:00.000', max: '18:00:00.000', description: '08:00 to 18:00.' },
    signature: {
      type: 'boolean',
      path: 11,
      dbValues: { true: 'Y', false: '' },
      description: 'The driver will not leave it at the door.',
    },
  },
  // With the default marks, a customer could not be called Müller.
  { delimiters: unicodeDelimiters, idMatch: /^\d{1,8}$/ },
);

/**
 * What clients see. They can neither read nor change the rest. Each line has an id in `_row`, which its hidden cost
 * follows. A client sends that id back, or `null` for a new line.
 */
export const publicOrder = withRowIds(order.omit(['creditNote', 'lines.cost'])).refine(({ placed, deliverOn }) =>
  placed !== null && deliverOn !== null && deliverOn < placed.slice(0, 10)
    ? [{ path: ['deliverOn'], message: 'is before the order was placed' }]
    : [],
);
