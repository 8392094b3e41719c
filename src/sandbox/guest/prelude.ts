// The prelude runs inside the engine, before the tool. It sets up the globals and `host`, and is the
// only code that holds the bridge to the worker.
import type { RunStage } from '../protocol/errors';
import type { HostReply } from '../protocol/messages';
import type { GuestApi, GuestEntry, GuestPart } from './guest-api';

type Globals = Record<string, unknown>;

/** Each part is compiled when one of its globals is first read, so an unused one costs nothing. */
const GLOBALS_BY_PART: Partial<Record<GuestPart, string[]>> = {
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

/** The engine has these methods, but they ignore the locale or repeat their random numbers. */
const REPLACED_METHODS: [GuestPart, object, string[]][] = [
  ['locale', Number.prototype, ['toLocaleString']],
  ['locale', BigInt.prototype, ['toLocaleString']],
  ['locale', String.prototype, ['localeCompare']],
  ['locale', Date.prototype, ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']],
  ['random', Math, ['random']],
];

export default function prelude(bridge: (name: string, json: string) => string): GuestEntry {
  // These are captured now, before the tool can replace them.
  const { parse, stringify } = JSON;
  const evaluate = eval;
  const callbacks = new Map<number, (reply: HostReply) => void>();
  const loaded: Partial<Record<GuestPart, Globals>> = {};
  /** Maps each error that a host call rejected with to that call's id. */
  const hostCallIds = new WeakMap<Error, number>();
  let lastId = 0;

  function unwrap(reply: HostReply, hostCallId?: number): unknown {
    if (!('error' in reply)) return reply.value;
    const { name, message } = reply.error;
    const ErrorClass = { TypeError, RangeError }[name] ?? Error;
    const error = Object.assign(new ErrorClass(message), { name });
    if (hostCallId) hostCallIds.set(error, hostCallId);
    throw error;
  }

  const api: GuestApi = {
    native: (name, ...args) => unwrap(parse(bridge(name, stringify(args))) as HostReply) as never,
    registerCallback(callback) {
      callbacks.set(++lastId, callback);
      return lastId;
    },
    describeThrown(thrown) {
      const toText = (value: unknown): string => String(value).slice(0, 10_000);
      try {
        if (!(thrown instanceof Error))
          return { message: toText(typeof thrown === 'object' ? stringify(thrown) : thrown) };
        const hints = 'hints' in thrown ? [thrown.hints].flat().map(toText) : undefined;
        return {
          name: toText(thrown.name),
          message: toText(thrown.message),
          stack: toText(thrown.stack),
          hints,
          hostCallId: hostCallIds.get(thrown),
        };
      } catch {
        return { message: 'The tool threw an object that cannot be written as text.' };
      }
    },
  };

  function loadPart(part: GuestPart): Globals {
    loaded[part] ??= (evaluate(api.native('code', part)) as (api: GuestApi) => Globals)(api);
    return loaded[part];
  }

  for (const [part, names] of Object.entries(GLOBALS_BY_PART)) {
    for (const name of names) {
      const set = (value: unknown): unknown =>
        Object.defineProperty(globalThis, name, { value, writable: true });
      const get = (): unknown => loadPart(part as GuestPart)[name];
      Object.defineProperty(globalThis, name, { get, set, configurable: true });
    }
  }
  for (const [part, owner, names] of REPLACED_METHODS) {
    for (const name of names) {
      (owner as Globals)[name] = function (this: unknown, ...args: unknown[]): unknown {
        return (loadPart(part)[name] as (...args: unknown[]) => unknown).apply(this, args);
      };
    }
  }

  /** JSON would silently write a Set, a Map, an Error or a Promise as `{}`. */
  function replacer(_key: string, value: unknown): unknown {
    if (typeof value !== 'object') return value;
    if (value instanceof Set) return [...(value as Set<unknown>)];
    if (value instanceof Error) return { name: value.name, message: value.message };
    if (value instanceof Promise) throw new TypeError('it holds a promise. Is an await missing?');
    if (!(value instanceof Map)) return value;
    const entries = [...(value as Map<unknown, unknown>)];
    const hasStringKeys = entries.every(([key]) => typeof key === 'string');
    return hasStringKeys ? Object.fromEntries(entries) : entries;
  }

  /** Builds the plain `host` object. A dotted name such as `files.read` becomes a nested property. */
  function buildHost(names: string[]): Globals {
    const host: Globals = {};
    for (const name of names) {
      const keys = name.split('.');
      const last = keys.pop() ?? name;
      const owner = keys.reduce((parent, key) => (parent[key] ??= {}) as Globals, host);
      owner[last] = async (...args: unknown[]) => {
        let id = 0;
        const reply = await new Promise<HostReply>((resolve) => {
          id = api.registerCallback(resolve);
          api.native('callHost', id, name, stringify(args, replacer));
        });
        return unwrap(reply, id);
      };
    }
    return host;
  }

  /** The adapter is evaluated only if the tool uses its host. */
  function adapt(plain: Globals): Globals {
    let adapted: Globals | undefined;
    function read(name: string): unknown {
      adapted ??= (evaluate(api.native('adapter') ?? '') as (plain: Globals) => Globals)(plain);
      return adapted[name];
    }
    const getters = Object.keys(plain).map(
      (name) => [name, { enumerable: true, get: () => read(name) }] as const,
    );
    return Object.defineProperties({}, Object.fromEntries(getters));
  }

  return {
    async start(module, json) {
      const [args, hostNames, hasAdapter] = parse(json) as [unknown, string[], boolean];
      const host = hasAdapter ? adapt(buildHost(hostNames)) : buildHost(hostNames);
      let stage: RunStage = 'load-error';
      try {
        const main = ((await module) as Globals).default;
        if (typeof main !== 'function') {
          throw new TypeError('A tool needs `export default async function (args, host)`.');
        }
        stage = 'error';
        const result = await (main as (...args: unknown[]) => unknown)(args, host);
        stage = 'bad-result';
        const toText = stringify(result ?? null, replacer) as string | undefined;
        if (toText === undefined) throw new TypeError(`it is a ${typeof result}.`);
        bridge('return', toText);
      } catch (thrown) {
        api.native('fail', stage, api.describeThrown(thrown));
      }
    },
    deliver(id, json) {
      const callback = callbacks.get(id);
      callbacks.delete(id);
      callback?.(parse(json) as HostReply);
    },
  };
}
