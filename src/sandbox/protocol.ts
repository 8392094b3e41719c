/**
 * What the page and a worker say to each other. Values cross as JSON text, the one form that
 * passes through the engine unharmed: its own strings end at NUL and garble lone surrogates.
 */

import type { Readings } from './readings';

export interface Limits {
  timeMs: number;
  memoryMiB: number;
  /** For the result, and for the arguments of each host call. */
  resultBytes: number;
}

/** A module whose default export is `async function (args, host)`, and what to call it with. */
export interface Program {
  source: string;
  argsJson: string;
  limits: Limits;
  /** Trusted source in the program's language. It is given the host's functions, and makes its `host`. */
  adapter?: string;
  /** Those of an earlier run, to be read again. */
  readings?: Readings;
}

export type FaultKind =
  | 'error'
  | 'load-error'
  | 'bad-result'
  | 'too-large'
  | 'timeout'
  | 'stalled'
  | 'memory'
  | 'stack'
  | 'stopped';

export interface Fault {
  kind: FaultKind;
  message: string;
  /** The class of what was thrown, such as `TypeError`. */
  name?: string;
  /** Where in the source, from 1. */
  line?: number;
  /** From the `hints` of what was thrown. */
  hints?: string[];
}

export type Ended<T> = { ok: true; value: T } | { ok: false; fault: Fault };

export interface ConsoleLine {
  level: string;
  text: string;
}

/** One way in which a value breaks a JSON Schema. */
export interface Violation {
  keyword: string;
  /** JSON Pointers to the schema that was broken, and to the value that broke it. */
  schemaPath: string;
  instancePath: string;
  params: Record<string, unknown>;
  message: string;
}

export interface RegoQuery {
  wasm: Uint8Array;
  dataJson: string;
  entrypoints: string[];
  inputJson: string;
}

/** Templates in Jinja, and their variables, of which a later layer outranks an earlier one. */
export interface Templates {
  texts: string[];
  /** The texts of a `literal` layer are never read as templates. */
  layers: { values: object; literal?: true }[];
}

export type Rendered = { ok: true; value: string } | { ok: false; message: string };

export type Job =
  | { type: 'run'; program: Program; hostNames: string[] }
  | { type: 'parse'; source: string }
  | { type: 'render'; templates: Templates }
  | { type: 'rego'; query: RegoQuery }
  /** With no schema, the value is itself checked as one. */
  | { type: 'validate'; schemaJson?: string; valueJson: string };

export interface JobResults {
  run: string;
  parse: null;
  rego: string;
  render: Rendered[];
  validate: Violation[];
}

/** `json` holds a `HostReply`. */
export type ToWorker = Job | { type: 'reply'; id: number; json: string };

export type HostReply = { value?: unknown } | { error: { name: string; message: string } };

export type FromWorker =
  /** Loading is over, and the job's time starts. */
  | { type: 'started' }
  | { type: 'console'; line: ConsoleLine }
  | { type: 'readings'; readings: Readings }
  | { type: 'host-call'; id: number; name: string; argsJson: string }
  | { type: 'ended'; ended: Ended<JobResults[Job['type']]> };
