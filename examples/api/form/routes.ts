// The list of orders, and the forms that create and edit one. They trust nothing that the page has checked.
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { DataValidationError, RecordVersionError, compileModel, edit, type Issue, type RecordStore } from 'mvschema';
import { applyForm } from 'mvschema/forms';
import { publicOrder } from '../order.js';
import { checkNewOrder, messagesOf, textOf } from './check.js';
import { conflictPage, formPage, listPage } from './page.js';

const formOf = (context: Context): Promise<FormData> =>
  context.req.formData().catch(() => {
    throw new HTTPException(400, { message: 'The body is not a form.' });
  });

const saved = (context: Context, id: string): Response => context.redirect(`/?saved=${encodeURIComponent(id)}`, 303);

/** A save's issues count the lines as they are after the edit. This gives them the form's indexes again. */
function inForm(issues: readonly Issue[], form: FormData, storedLines: number): Issue[] {
  const entry = (row: number, key: string): string => textOf(form, `lines.${row}.${key}`);
  const rows: number[] = [];
  for (let row = 0; row < storedLines || form.has(`lines.${row}.sku`); row++)
    if (row < storedLines ? entry(row, '_remove') !== 'true' : entry(row, 'sku') || entry(row, 'qty')) rows.push(row);
  rows.sort((a, b) => Number(entry(a, '_order') || a) - Number(entry(b, '_order') || b));
  return issues.map((issue) => ({
    ...issue,
    path: issue.path.map((key) => (typeof key === 'number' ? (rows[key] ?? key) : key)),
  }));
}

export function orderForms(store: RecordStore): Hono {
  const Order = compileModel(store, publicOrder, 'ORDERS');
  const app = new Hono();
  app.on('POST', ['/new', '/edit/:id'], csrf(), bodyLimit({ maxSize: 64 * 1024 }));

  app.get('/', async (context) => context.html(listPage(await Order.find(), context.req.query('saved'))));

  app.get('/new', (context) => context.html(formPage({})));

  app.post('/new', async (context) => {
    const form = await formOf(context);
    if (form.has('add')) return context.html(formPage({ form }));
    const refuse = (messages: Map<string, string>) => context.html(formPage({ form, messages }), 422);

    const checked = checkNewOrder(form);
    if (!checked.success) return refuse(messagesOf(checked.issues));
    try {
      await new Order({ _id: checked._id, data: checked.value }).save();
      return saved(context, checked._id);
    } catch (error) {
      // Only the store knows which numbers are taken, and what text it can hold.
      if (error instanceof RecordVersionError) return refuse(new Map([['_id', 'Another order has this number.']]));
      if (error instanceof DataValidationError) return refuse(messagesOf(inForm(error.issues, form, 0)));
      throw error;
    }
  });

  app.get('/edit/:id', async (context) => {
    const order = await Order.findById(context.req.param('id'));
    return order ? context.html(formPage({ order })) : context.notFound();
  });

  app.post('/edit/:id', async (context) => {
    const id = context.req.param('id');
    const form = await formOf(context);
    const order = await Order.findById(id);
    if (order === null) return context.notFound();
    // The form's indexes name the lines of the version that it showed.
    if (textOf(form, '__v') !== order.__v) return context.html(conflictPage(id), 409);
    if (form.has('add')) return context.html(formPage({ order, form }));

    let toForm = (issues: readonly Issue[]) => issues;
    try {
      await edit(
        Order,
        id,
        (found) => {
          applyForm(found, form);
          // Its own issues have the form's indexes. Any later ones are the save's.
          toForm = (issues) => inForm(issues, form, order.lines.length);
        },
        { version: order.__v, changesOnly: true },
      );
      return saved(context, id);
    } catch (error) {
      if (error instanceof RecordVersionError) return context.html(conflictPage(id), 409);
      if (!(error instanceof DataValidationError)) throw error;
      return context.html(formPage({ order, form, messages: messagesOf(toForm(error.issues)) }), 422);
    }
  });
  return app;
}
