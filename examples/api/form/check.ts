// The check of a new order, and the wording of issues. Both run in the page and on the server.
import { html } from 'hono/html';
import type { Issue } from 'mvschema';
import { coerce } from 'mvschema/forms';
import { publicOrder } from '../order.js';

export type Html = ReturnType<typeof html>;

/** What is wrong, by the name of the input. */
export type Messages = Map<string, string>;

const orderForm = coerce(publicOrder);

export function textOf(form: FormData, name: string): string {
  // A checkbox comes after its hidden input.
  const value = form.getAll(name).at(-1);
  return typeof value === 'string' ? value : '';
}

export function checkNewOrder(form: FormData) {
  const _id = textOf(form, '_id').trim();
  return { _id, ...orderForm.validate(form, { id: _id }) };
}

/** Beside its input, a message needn't name the field or quote the value. Branch on `code` to reword or translate one. */
function wordingOf({ code, message }: Issue): string {
  if (code === 'invalid_id' || code === 'id_no_match') return 'Enter up to 8 digits.';
  if (code === 'too_precise') return 'Enter a whole number.';
  return message
    .replace(/^Field '[^']*'/, 'This')
    .replace(/ \(found .*\)\.$/, '.')
    .replace(':00.000', '');
}

export const messagesOf = (issues: readonly Issue[] = []): Messages =>
  new Map(issues.map((issue) => [issue.path.join('.'), wordingOf(issue)]));

/** The list above the form. `labels` has one for each input, which its message links to. */
export function summaryOf(messages: Messages, labels: ReadonlyMap<string, string>): Html {
  if (messages.size === 0) return html``;
  const items = [...messages].map(([name, text]) =>
    labels.has(name)
      ? html`<li><a href="#${name}">${labels.get(name)}: ${text}</a></li>`
      : html`<li>${name && `${name}: `}${text}</li>`,
  );
  return html`<div>
    <strong>The order is not saved.</strong>
    <ul>
      ${items}
    </ul>
  </div>`;
}
