// Shows a new order's issues without a trip to the server. The form works without this script.
import { checkNewOrder, messagesOf, summaryOf } from './check.js';

function enhance(form: HTMLFormElement): void {
  const controls = Array.from(form.querySelectorAll<HTMLInputElement | HTMLSelectElement>('[data-label]'));
  const labels = new Map(controls.map(({ name, dataset }) => [name, dataset.label ?? name]));

  form.noValidate = true;
  form.addEventListener('submit', (event) => {
    if (event.submitter?.hasAttribute('formnovalidate')) return;
    const messages = messagesOf(checkNewOrder(new FormData(form)).issues);
    for (const control of controls) {
      // Half a date is sent as a blank, so only the browser knows of it.
      if (control.validity.badInput) messages.set(control.name, control.validationMessage);
      control.setAttribute('aria-invalid', String(messages.has(control.name)));
      document.getElementById(`${control.name}-issue`)?.replaceChildren(messages.get(control.name) ?? '');
    }
    const summary = document.getElementById('summary');
    if (messages.size === 0 || summary === null) return;
    event.preventDefault();
    void Promise.resolve(summaryOf(messages, labels)).then((markup) => {
      summary.innerHTML = markup;
      summary.focus();
    });
  });
}

for (const form of document.forms) enhance(form);
