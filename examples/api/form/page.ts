// The pages. Hono's html tag escapes every value that is put into it.
import { html } from 'hono/html';
import type { InferDocumentObject } from 'mvschema';
import { publicOrder } from '../order.js';
import { summaryOf, textOf, type Html, type Messages } from './check.js';

export type StoredOrder = InferDocumentObject<typeof publicOrder> & { _id: string; __v: string };

/** What a form shows: the order that it edits, if any, under the entries so far and what is wrong with them. */
interface FormState {
  readonly order?: StoredOrder | undefined;
  readonly form?: FormData;
  readonly messages?: Messages;
}

const statuses = { '': 'Choose…', O: 'Open', S: 'Shipped' };
const pathOf = (id: string): string => `/edit/${encodeURIComponent(id)}`;

const layout = (title: string, content: Html): Html =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="stylesheet" href="/style.css" />
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${content}
        </main>
      </body>
    </html>`;

export function listPage(orders: readonly StoredOrder[], savedId: string | undefined): Html {
  const rows = orders.map(
    ({ _id, customer, status, lines }) =>
      html`<tr>
        <td><a href="${pathOf(_id)}">Order ${_id}</a></td>
        <td>${customer}</td>
        <td>${statuses[status]}</td>
        <td>${lines.length}</td>
      </tr>`,
  );
  return layout(
    'Orders',
    html`${orders.some(({ _id }) => _id === savedId) && html`<p role="status">Order ${savedId} is saved.</p>`}
      <table>
        <tr>
          <th>Order</th>
          <th>Customer</th>
          <th>Status</th>
          <th>Lines</th>
        </tr>
        ${rows}
      </table>
      <p><a href="/new">New order</a></p>`,
  );
}

export const conflictPage = (id: string): Html =>
  layout(
    'Someone else saved first',
    html`<p>
        Order ${id} was changed after you opened it. So as not to undo that,
        <strong>your changes are not saved</strong>.
      </p>
      <p><a href="${pathOf(id)}">Open the order as it is now</a>, and make them again.</p>`,
  );

export function formPage({ order, form = new FormData(), messages = new Map() }: FormState): Html {
  const labels = new Map<string, string>();
  const stored = order?.lines ?? [];
  let rows = stored.length + 1;
  while (form.has(`lines.${rows}.sku`)) rows++;
  const focus = form.has('add') ? `lines.${rows++}.sku` : undefined;

  /** A labelled input, with its description from the schema and a place for its issue. */
  function field(name: string, label: string, type: string, initial?: string | number | boolean | null): Html {
    const row = name.split('.').at(1);
    if (type !== 'disabled')
      labels.set(name, row === undefined ? label : `Line ${Number(row) + 1}, ${label.toLowerCase()}`);
    const value = form.has(name) ? textOf(form, name) : String(initial ?? '');
    const issue = messages.get(name);
    // A line's fields are not found by this name, and so not marked as required: a spare line may stay blank.
    const declared = publicOrder.fields.find((candidate) => candidate.name === name);
    const isRequired = name === '_id' || declared?.required === true;
    const hint = name === '_id' ? 'Up to 8 digits.' : declared?.definition.description;

    const common = html`id="${name}" name="${name}" data-label="${labels.get(name)}" aria-describedby="${name}-hint
    ${name}-issue" aria-invalid="${String(issue !== undefined)}" ${isRequired && 'required'}
    ${name === focus && 'autofocus'}`;
    const options = Object.entries(statuses).map(
      ([code, text]) => html`<option value="${code}" ${code === value && 'selected'}>${text}</option>`,
    );
    let control = html`<input type="${type}" value="${value}" ${common} />`;
    if (type === 'disabled') control = html`<input value="${value}" disabled ${common} />`;
    if (type === 'select')
      control = html`<select ${common}>
        ${options}
      </select>`;
    // An unchecked box sends nothing, which would keep what is stored.
    if (type === 'checkbox')
      control = html`<input type="hidden" name="${name}" value="false" />
        <input type="checkbox" value="true" ${value === 'true' && 'checked'} ${common} />`;

    return html`<div class="field ${type}">
      <label for="${name}">${label}${isRequired && html` <span aria-hidden="true">(required)</span>`}</label>
      ${control}
      <p id="${name}-hint" class="hint">${hint}</p>
      <p id="${name}-issue" class="issue">${issue}</p>
    </div>`;
  }

  /**
   * A stored line's hidden cost is that of its product, so the product is disabled. What sends nothing stays.
   * The hidden input has the line's id, which is blank for a new line.
   */
  const line = (row: number): Html =>
    html`<fieldset class="line">
      <legend>Line ${row + 1}</legend>
      <input type="hidden" name="lines.${row}._row" value="${stored[row]?._row}" />
      ${field(`lines.${row}.sku`, 'Product', stored[row] ? 'disabled' : 'text', stored[row]?.sku)}
      ${field(`lines.${row}.qty`, 'Quantity', 'number', stored[row]?.qty)}
      ${order && field(`lines.${row}._order`, 'Position', 'number', (row + 1) * 10)}
      ${stored[row] && field(`lines.${row}._remove`, 'Remove', 'checkbox')}
    </fieldset>`;

  const fields = html`<fieldset>
      <legend>Order</legend>
      ${!order && field('_id', 'Order number', 'text')} ${field('customer', 'Customer', 'text', order?.customer)}
      ${field('status', 'Status', 'select', order?.status)}
      ${field('placed', 'Placed', 'datetime-local', order?.placed)}
    </fieldset>
    <fieldset>
      <legend>Delivery</legend>
      ${field('deliverOn', 'Date', 'date', order?.deliverOn)} ${field('deliverAt', 'Time', 'time', order?.deliverAt)}
      ${field('signature', 'Needs a signature', 'checkbox', order?.signature)}
    </fieldset>
    <fieldset>
      <legend>Lines</legend>
      <p class="hint wide">
        A blank new line is left out. ${order && 'To move a line, give it a position between two others.'}
      </p>
      ${Array.from({ length: rows }, (_, row) => line(row))}
    </fieldset>`;

  // Without autocomplete="off", a browser may put old entries back into a page of a newer version.
  return layout(
    order ? `Order ${order._id}` : 'New order',
    html`<form method="post" action="${order ? pathOf(order._id) : '/new'}" autocomplete="off">
        <div id="summary" role="alert" tabindex="-1" ${messages.size > 0 && 'autofocus'}>
          ${summaryOf(messages, labels)}
        </div>
        ${order && html`<input type="hidden" name="__v" value="${order.__v}" />`} ${fields}
        <div class="actions">
          <button>Save order</button>
          <button name="add" class="secondary" formnovalidate>Add a line</button>
        </div>
      </form>
      <p><a href="/">All orders</a></p>
      ${!order && html`<script type="module" src="/client.js"></script>`}`,
  );
}
