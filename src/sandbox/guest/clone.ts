export default function (): object {
  function copy(value: unknown, seen: Map<unknown, unknown>): unknown {
    if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise) {
      const error = new Error('A function, a symbol or a promise cannot be cloned.');
      throw Object.assign(error, { name: 'DataCloneError' });
    }
    if (typeof value !== 'object' || value === null) return value;
    if (seen.has(value)) return seen.get(value);
    const inner = (child: unknown): unknown => copy(child, seen);
    const keep = <T>(twin: T): T => (seen.set(value, twin), twin);

    if (value instanceof Date) return keep(new Date(value.getTime()));
    if (value instanceof RegExp) return keep(new RegExp(value));
    if (value instanceof ArrayBuffer) return keep(value.slice(0));
    if (ArrayBuffer.isView(value)) {
      const View = value.constructor as new (...args: unknown[]) => unknown;
      const length = 'length' in value ? value.length : value.byteLength;
      return keep(new View(inner(value.buffer), value.byteOffset, length));
    }
    if (value instanceof Error) {
      const twin = Object.setPrototypeOf(
        new Error(value.message),
        Object.getPrototypeOf(value) as object,
      ) as Error;
      return keep(Object.assign(twin, { stack: value.stack }));
    }
    if (value instanceof Map) {
      const twin = keep(new Map());
      for (const [key, child] of value) twin.set(inner(key), inner(child));
      return twin;
    }
    if (value instanceof Set) {
      const twin = keep(new Set());
      for (const child of value) twin.add(inner(child));
      return twin;
    }
    const twin = keep(Array.isArray(value) ? new Array<unknown>(value.length) : {});
    const plain = { writable: true, enumerable: true, configurable: true };
    for (const [key, child] of Object.entries(value)) {
      Object.defineProperty(twin, key, { ...plain, value: inner(child) });
    }
    return twin;
  }

  return { structuredClone: (value: unknown) => copy(value, new Map()) };
}
