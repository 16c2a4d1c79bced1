// An orders API on Hono. The schema checks each body, and each status comes from the error that was thrown.
import { Hono, type Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import {
  DataValidationError,
  RecordNotFoundError,
  RecordVersionError,
  compileModel,
  edit,
  editAll,
  type RecordStore,
  type ValidateResult,
} from 'mvschema';
import { applyPatch, jsonPatch } from 'mvschema/patch';
import { orderForms } from './form/routes.js';
import { publicOrder } from './order.js';
import { stock } from './stock.js';

/** No inline script or style, no eval, and nothing from another site. */
const contentSecurityPolicy = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  styleSrc: ["'self'"],
  imgSrc: ["'self'"],
  formAction: ["'self'"],
  baseUri: ["'none'"],
  frameAncestors: ["'none'"],
};

const operations = jsonPatch(publicOrder);
const changes = publicOrder.partial({ strict: true });
const orderWithVersion = publicOrder.partial({ strict: true, version: true });

function statusOf(error: Error): 404 | 409 | 412 | 422 | undefined {
  if (error instanceof RecordNotFoundError) return 404;
  if (error instanceof RecordVersionError) return error.reason === 'exists' ? 409 : 412;
  if (!(error instanceof DataValidationError)) return undefined;
  return error.issues.some(({ code }) => code === 'conflict') ? 409 : 422;
}

const versionOf = (context: Context): string | undefined => context.req.header('If-Match')?.replaceAll('"', '');

function answer(context: Context, order: { __v: string }, status: 200 | 201 = 200): Response {
  return context.json(order, status, { ETag: `"${order.__v}"` });
}

async function bodyOf<TBody>(
  context: Context,
  schema: { validate(body: unknown): ValidateResult<TBody> },
): Promise<TBody> {
  const body = await context.req.json<unknown>().catch(() => {
    throw new HTTPException(400, { message: 'The body is not JSON.' });
  });
  const result = schema.validate(body);
  if (!result.success) throw new DataValidationError(result.issues);
  return result.value;
}

export function ordersApi(store: RecordStore): Hono {
  const Order = compileModel(store, publicOrder, 'ORDERS');
  const Stock = compileModel(store, stock, 'STOCK');
  const app = new Hono();

  // With no referrer at all, a form's Origin would be null, and the check against CSRF needs it.
  app.use(secureHeaders({ contentSecurityPolicy, referrerPolicy: 'same-origin' }));
  app.route('/', orderForms(store));

  app.get('/orders/:id', async (context) => {
    const order = await Order.findById(context.req.param('id'));
    if (order === null) throw new RecordNotFoundError({ filename: Order.file, recordId: context.req.param('id') });
    return answer(context, order);
  });

  // The body is what the GET gave, with the client's changes. Its __v stops it from undoing another writer's change.
  app.put('/orders/:id', async (context) => {
    const body = await bodyOf(context, orderWithVersion);
    return answer(context, await Order.updateById(context.req.param('id'), body, { version: body.__v }));
  });

  app.patch('/orders/:id', async (context) => {
    const id = context.req.param('id');
    // With changesOnly, an old record's faults don't block the change.
    const options = { version: versionOf(context), changesOnly: true };
    // A plain patch keeps the fields that it leaves out. Being strict, it refuses an unknown key.
    if (!context.req.header('Content-Type')?.startsWith('application/json-patch+json'))
      return answer(context, await Order.updateById(id, await bodyOf(context, changes), options));

    // A JSON Patch names rows by index, which only means something in the version that the client saw.
    if (options.version === undefined) throw new HTTPException(428, { message: 'A JSON Patch needs If-Match.' });
    const patch = await bodyOf(context, operations);
    const saved = await edit(
      Order,
      id,
      (order) => {
        applyPatch(order, patch);
      },
      options,
    );
    return answer(context, saved);
  });

  // Creates an order, and takes its lines out of stock. To keep the example short, no other route changes the stock.
  app.post('/orders/:id', async (context) => {
    const data = await bodyOf(context, publicOrder);
    // If another order takes some of this stock first, editAll runs the function again on what is left.
    const [order] = await editAll(async (load) => {
      for (const { sku, qty } of data.lines) {
        const item = await load(Stock, sku);
        if (item.units < qty) throw new HTTPException(409, { message: `There is not enough ${sku} in stock.` });
        item.units -= qty;
      }
      return [new Order({ _id: context.req.param('id'), data })];
    });
    return answer(context, order, 201);
  });

  app.onError((error, context) => {
    const status = statusOf(error);
    if (status === undefined) return 'getResponse' in error ? error.getResponse() : context.text('Server error', 500);
    return context.json(
      error instanceof DataValidationError ? { issues: error.issues } : { error: error.message },
      status,
    );
  });
  return app;
}
