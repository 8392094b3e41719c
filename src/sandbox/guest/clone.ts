/** Provides `structuredClone` inside the engine. */
export default function (): object {
  function copy(value: unknown, seen: Map<unknown, unknown>): unknown {
    if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise) {
      const error = new Error('A function, a symbol or a promise cannot be cloned.');
      throw Object.assign(error, { name: 'DataCloneError' });
    }
    if (typeof value !== 'object' || value === null) return value;
    if (seen.has(value)) return seen.get(value);
    const copyChild = (child: unknown): unknown => copy(child, seen);
    function remember<T>(clone: T): T {
      seen.set(value, clone);
      return clone;
    }

    if (value instanceof Date) return remember(new Date(value.getTime()));
    if (value instanceof RegExp) return remember(new RegExp(value));
    if (value instanceof ArrayBuffer) return remember(value.slice(0));
    if (ArrayBuffer.isView(value)) {
      const View = value.constructor as new (...args: unknown[]) => unknown;
      const length = 'length' in value ? value.length : value.byteLength;
      return remember(new View(copyChild(value.buffer), value.byteOffset, length));
    }
    if (value instanceof Error) {
      const clone = Object.setPrototypeOf(
        new Error(value.message),
        Object.getPrototypeOf(value) as object,
      ) as Error;
      return remember(Object.assign(clone, { stack: value.stack }));
    }
    if (value instanceof Map) {
      const clone = remember(new Map());
      for (const [key, child] of value) clone.set(copyChild(key), copyChild(child));
      return clone;
    }
    if (value instanceof Set) {
      const clone = remember(new Set());
      for (const child of value) clone.add(copyChild(child));
      return clone;
    }
    const clone = remember(Array.isArray(value) ? new Array<unknown>(value.length) : {});
    const descriptor = { writable: true, enumerable: true, configurable: true };
    for (const [key, child] of Object.entries(value)) {
      Object.defineProperty(clone, key, { ...descriptor, value: copyChild(child) });
    }
    return clone;
  }

  return { structuredClone: (value: unknown) => copy(value, new Map()) };
}
