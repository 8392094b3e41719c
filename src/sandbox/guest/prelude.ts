// Runs inside the engine, before the tool. It alone holds the bridge to the worker.
import type { ThrownValue } from '../protocol/errors';
import type { HostReply } from '../protocol/messages';
import type { GuestPart } from '../worker/guest-code';
import type { Natives } from '../worker/program-run';

/** What the prelude lends to the parts that it loads. */
export interface GuestApi {
  native: <Name extends keyof Natives>(
    name: Name,
    ...args: Parameters<Natives[Name]>
  ) => ReturnType<Natives[Name]>;
  /** Files a callback under a new id, for the worker to deliver to once. */
  registerCallback: (callback: (reply: HostReply) => void) => number;
  describeThrown: (thrown: unknown) => ThrownValue;
}

/** The worker's way in. */
export interface GuestEntry {
  start(module: unknown, json: string): Promise<void>;
  deliver(id: number, json: string): void;
}

type Globals = Record<string, unknown>;

/** Each part is compiled when one of its globals is first read, so an unused one costs nothing. */
const PARTS: Partial<Record<GuestPart, string[]>> = {
  clone: ['structuredClone'],
  console: ['console'],
  encoding: ['TextEncoder', 'TextDecoder', 'atob', 'btoa'],
  locale: ['Intl'],
  random: ['crypto'],
  timers: [
    'setTimeout',
    'setInterval',
    'clearTimeout',
    'clearInterval',
    'queueMicrotask',
    'performance',
  ],
  url: ['URL', 'URLSearchParams'],
};

/** The engine has these, but they ignore the locale and repeat their numbers. */
const MENDED: [GuestPart, object, string[]][] = [
  ['locale', Number.prototype, ['toLocaleString']],
  ['locale', BigInt.prototype, ['toLocaleString']],
  ['locale', String.prototype, ['localeCompare']],
  ['locale', Date.prototype, ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']],
  ['random', Math, ['random']],
];

export default function prelude(bridge: (name: string, json: string) => string): GuestEntry {
  // Taken now, before the tool can replace them.
  const { parse, stringify } = JSON;
  const evaluate = eval;
  const callbacks = new Map<number, (reply: HostReply) => void>();
  const loaded: Partial<Record<GuestPart, Globals>> = {};
  let lastId = 0;

  function unwrap(reply: HostReply): unknown {
    if (!('error' in reply)) return reply.value;
    const { name, message } = reply.error;
    const Class = { TypeError, RangeError }[name] ?? Error;
    throw Object.assign(new Class(message), { name });
  }

  const kit: GuestApi = {
    native: (name, ...args) => unwrap(parse(bridge(name, stringify(args))) as HostReply) as never,
    registerCallback(callback) {
      callbacks.set(++lastId, callback);
      return lastId;
    },
    describeThrown(thrown) {
      const text = (value: unknown): string => String(value).slice(0, 10_000);
      try {
        if (!(thrown instanceof Error))
          return { message: text(typeof thrown === 'object' ? stringify(thrown) : thrown) };
        const hints = 'hints' in thrown ? [thrown.hints].flat().map(text) : undefined;
        return {
          name: text(thrown.name),
          message: text(thrown.message),
          stack: text(thrown.stack),
          hints,
        };
      } catch {
        return { message: 'The tool threw an object that cannot be written as text.' };
      }
    },
  };

  const load = (part: GuestPart): Globals =>
    (loaded[part] ??= (evaluate(kit.native('code', part)) as (kit: GuestApi) => Globals)(kit));

  for (const [part, names] of Object.entries(PARTS)) {
    for (const name of names) {
      const set = (value: unknown): unknown =>
        Object.defineProperty(globalThis, name, { value, writable: true });
      const get = (): unknown => load(part as GuestPart)[name];
      Object.defineProperty(globalThis, name, { get, set, configurable: true });
    }
  }
  for (const [part, owner, names] of MENDED) {
    for (const name of names) {
      (owner as Globals)[name] = function (this: unknown, ...args: unknown[]): unknown {
        return (load(part)[name] as (...args: unknown[]) => unknown).apply(this, args);
      };
    }
  }

  /** JSON would write these as `{}` without a word. */
  function replacer(_key: string, value: unknown): unknown {
    if (typeof value !== 'object') return value;
    if (value instanceof Set) return [...(value as Set<unknown>)];
    if (value instanceof Error) return { name: value.name, message: value.message };
    if (value instanceof Promise) throw new TypeError('it holds a promise. Is an await missing?');
    if (!(value instanceof Map)) return value;
    const entries = [...(value as Map<unknown, unknown>)];
    const named = entries.every(([key]) => typeof key === 'string');
    return named ? Object.fromEntries(entries) : entries;
  }

  function buildHost(names: string[]): Globals {
    const host: Globals = {};
    for (const name of names) {
      const keys = name.split('.');
      const last = keys.pop() ?? name;
      const owner = keys.reduce((parent, key) => (parent[key] ??= {}) as Globals, host);
      owner[last] = async (...args: unknown[]) =>
        unwrap(
          await new Promise((resolve) => {
            kit.native('callHost', kit.registerCallback(resolve), name, stringify(args, replacer));
          }),
        );
    }
    return host;
  }

  /** The adapter is evaluated only if the tool uses its host. */
  function adapt(plain: Globals): Globals {
    let adapted: Globals | undefined;
    const read = (name: string): unknown =>
      (adapted ??= (evaluate(kit.native('adapter') ?? '') as (plain: Globals) => Globals)(plain))[
        name
      ];
    const getters = Object.keys(plain).map(
      (name) => [name, { enumerable: true, get: () => read(name) }] as const,
    );
    return Object.defineProperties({}, Object.fromEntries(getters));
  }

  return {
    async start(module, json) {
      const [args, hostNames, hasAdapter] = parse(json) as [unknown, string[], boolean];
      const host = hasAdapter ? adapt(buildHost(hostNames)) : buildHost(hostNames);
      let stage: 'load-error' | 'error' | 'bad-result' = 'load-error';
      try {
        const main = ((await module) as Globals).default;
        if (typeof main !== 'function') {
          throw new TypeError('A tool needs `export default async function (args, host)`.');
        }
        stage = 'error';
        const result = await (main as (...args: unknown[]) => unknown)(args, host);
        stage = 'bad-result';
        const text = stringify(result ?? null, replacer) as string | undefined;
        if (text === undefined) throw new TypeError(`it is a ${typeof result}.`);
        bridge('return', text);
      } catch (thrown) {
        kit.native('fail', stage, kit.describeThrown(thrown));
      }
    },
    deliver(id, json) {
      const callback = callbacks.get(id);
      callbacks.delete(id);
      callback?.(parse(json) as HostReply);
    },
  };
}
