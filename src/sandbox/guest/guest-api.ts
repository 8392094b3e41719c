// The files in this folder are loaded as text and run inside the QuickJS engine, so they can import
// types only. This file declares what passes between them and the worker that hosts the engine.
import type { RunStage, ThrownValue } from '../protocol/errors';
import type { HostReply } from '../protocol/messages';

/** The name of a file in this folder that the worker can compile for the engine. */
export type GuestPart =
  'prelude' | 'clone' | 'console' | 'encoding' | 'locale' | 'random' | 'timers' | 'url';

export type UrlParts = Record<
  | 'href'
  | 'origin'
  | 'protocol'
  | 'username'
  | 'password'
  | 'host'
  | 'hostname'
  | 'port'
  | 'pathname'
  | 'search'
  | 'hash',
  string
>;

export type IntlService =
  | 'NumberFormat'
  | 'DateTimeFormat'
  | 'Collator'
  | 'PluralRules'
  | 'ListFormat'
  | 'RelativeTimeFormat'
  | 'DisplayNames';

export type DateMethod = 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString';

type Locales = string | string[] | null;

/**
 * The worker's functions that stand in for what the engine lacks, and are the same for every run.
 * Bytes cross as a "binary" string, with one character for each byte.
 */
export interface PlatformNatives {
  /** Gives the compiled code of a part. */
  code: (part: GuestPart) => string;
  parseUrl: (url: string, base: string | null) => UrlParts;
  changeUrl: (href: string, part: keyof UrlParts, value: string) => UrlParts;
  parseQuery: (query: string) => [string, string][];
  writeQuery: (pairs: [string, string][]) => string;
  encode: (text: string) => string;
  resolveEncoding: (label: string) => string;
  decode: (binary: string, label: string, options: TextDecoderOptions, stream: boolean) => string;
  atob: (text: string) => string;
  btoa: (binary: string) => string;
  random: (byteCount: number) => string;
  formatDate: (
    method: DateMethod,
    time: number | null,
    locales: Locales,
    options: object | null,
  ) => string;
  intl: (
    service: IntlService,
    locales: Locales,
    options: object | null,
    method: string,
    values: unknown[],
  ) => unknown;
}

/** Every function of the worker that guest code can call. */
export interface Natives extends PlatformNatives {
  /** Gives the compiled code of the program's adapter, if it has one. */
  adapter: () => string | undefined;
  /** Ends the run with an error. */
  fail: (stage: RunStage, thrown: ThrownValue) => void;
  log: (level: string, text: string) => void;
  /** Starts a host call, whose reply is delivered to the callback with this id. */
  callHost: (id: number, name: string, argsJson: string) => void;
  setTimer: (id: number, ms: number) => void;
  clearTimer: (id: number) => void;
}

/** What the prelude gives to each part that it loads. */
export interface GuestApi {
  /** Calls one of the worker's functions, and waits for its result. */
  native: <Name extends keyof Natives>(
    name: Name,
    ...args: Parameters<Natives[Name]>
  ) => ReturnType<Natives[Name]>;
  /** Stores a callback under a new id. The worker can deliver to that id once. */
  registerCallback: (callback: (reply: HostReply) => void) => number;
  describeThrown: (thrown: unknown) => ThrownValue;
}

/** The functions through which the worker calls into the engine. */
export interface GuestEntry {
  start(module: unknown, json: string): Promise<void>;
  deliver(id: number, json: string): void;
}
