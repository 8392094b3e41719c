import type { GuestApi } from './guest-api';

const MAX_DEPTH = 4;
const MAX_ITEMS = 100;

/** Provides `console` inside the engine. */
export default function ({ native }: GuestApi): { console: object } {
  function show(value: unknown, parents: unknown[] = []): string {
    if (typeof value === 'string') return parents.length > 0 ? JSON.stringify(value) : value;
    if (typeof value === 'bigint') return `${value.toString()}n`;
    if (typeof value === 'function') return `[function ${value.name}]`;
    if (typeof value !== 'object' || value === null) return String(value);
    if (value instanceof Error || value instanceof RegExp) return value.toString();
    if (value instanceof Promise) return '[promise]';
    if (parents.includes(value)) return '[circular]';
    if (parents.length >= MAX_DEPTH) return '…';

    const showChild = (child: unknown): string => show(child, [...parents, value]);
    const list = <T>(items: T[], write: (item: T) => string): string =>
      items.slice(0, MAX_ITEMS).map(write).join(', ') +
      (items.length > MAX_ITEMS ? `, … ${items.length - MAX_ITEMS} more` : '');
    if ('toJSON' in value && typeof value.toJSON === 'function') {
      return showChild((value.toJSON as () => unknown)());
    }
    if (Symbol.iterator in value && !('next' in value)) {
      const label = Array.isArray(value) ? '' : `${value.constructor.name} `;
      return `${label}[${list([...(value as Iterable<unknown>)], showChild)}]`;
    }
    const fields = list(Object.entries(value), ([key, child]) => `${key}: ${showChild(child)}`);
    return fields ? `{ ${fields} }` : '{}';
  }

  /** Fills placeholders such as `%s` in a leading string from the values that follow. */
  function format([first, ...rest]: unknown[]): string {
    const fill = (placeholder: string): string => {
      if (rest.length === 0) return placeholder;
      const value = rest.shift();
      return placeholder === '%c' ? '' : show(value);
    };
    const head = typeof first === 'string' ? first.replace(/%[sdifoOc]/g, fill) : show(first);
    return [head, ...rest.map((value) => show(value))].join(' ');
  }

  const createLogger =
    (level: string) =>
    (...values: unknown[]): void => {
      native('log', level, values.length > 0 ? format(values) : '');
    };
  const log = createLogger('log');
  const error = createLogger('error');
  const started = new Map<string, number>();
  const counts = new Map<string, number>();

  return {
    console: {
      log,
      info: createLogger('info'),
      warn: createLogger('warn'),
      error,
      debug: createLogger('debug'),
      dir: log,
      table: log,
      trace: log,
      group: log,
      groupCollapsed: log,
      groupEnd: () => undefined,
      assert(condition: unknown, ...values: unknown[]) {
        if (!condition) error('Assertion failed', ...values);
      },
      count(label = 'default') {
        log(`${label}:`, counts.set(label, (counts.get(label) ?? 0) + 1).get(label));
      },
      time: (label = 'default') => void started.set(label, Date.now()),
      timeEnd: (label = 'default') =>
        log(`${label}: ${Date.now() - (started.get(label) ?? NaN)} ms`),
    },
  };
}
