/**
 * Returns the object behind one of Vue's reactive proxies, and any other value as it is. A document recognises its rows
 * by identity, and `reactive(order).lines[0]` is a proxy, not the row that was read. Vue's own `toRaw` reads the same
 * private key, and is not imported so that the package doesn't depend on Vue.
 */
export function unwrapVueProxy(value: unknown): unknown {
  const raw = (value as { __v_raw?: unknown } | null | undefined)?.__v_raw;
  return raw === undefined || raw === value ? value : unwrapVueProxy(raw);
}
