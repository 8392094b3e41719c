/**
 * What the page and a worker say to each other. Values cross as JSON text, the one form that
 * passes through the engine unharmed: its own strings end at NUL and garble lone surrogates.
 */

import type { Violation } from '../../formats/schema-violation';
import type { RecordedReadings } from './readings';

export interface SandboxLimits {
  timeMs: number;
  memoryMiB: number;
  /** For the result, and for the arguments of each host call. */
  resultBytes: number;
}

/** A module whose default export is `async function (args, host)`, and what to call it with. */
export interface Program {
  source: string;
  argsJson: string;
  limits: SandboxLimits;
  /** Trusted source in the program's language. It is given the host's functions, and makes its `host`. */
  adapter?: string;
  /** Those of an earlier run, to be read again. */
  readings?: RecordedReadings;
}

export type SandboxErrorKind =
  | 'error'
  | 'load-error'
  | 'bad-result'
  | 'too-large'
  | 'timeout'
  | 'stalled'
  | 'memory'
  | 'stack'
  | 'stopped';

export interface SandboxError {
  kind: SandboxErrorKind;
  message: string;
  /** The class of what was thrown, such as `TypeError`. */
  name?: string;
  /** Where in the source, from 1. */
  line?: number;
  /** From the `hints` of what was thrown. */
  hints?: string[];
}

export type JobResult<T> = { ok: true; value: T } | { ok: false; error: SandboxError };

export interface ConsoleLine {
  level: string;
  text: string;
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

export type SandboxJob =
  | { type: 'run'; program: Program; hostNames: string[] }
  | { type: 'parse'; source: string }
  | { type: 'render'; templates: Templates }
  | { type: 'rego'; query: RegoQuery }
  /** With no schema, the value is itself checked as one. */
  | { type: 'validate'; schemaJson?: string; valueJson: string };

export interface JobValues {
  run: string;
  parse: null;
  rego: string;
  render: Rendered[];
  validate: Violation[];
}

/** `json` holds a `HostReply`. */
export type MessageToWorker = SandboxJob | { type: 'reply'; id: number; json: string };

export type HostReply = { value?: unknown } | { error: { name: string; message: string } };

export type MessageFromWorker =
  /** Loading is over, and the job's time starts. */
  | { type: 'started' }
  | { type: 'console'; line: ConsoleLine }
  | { type: 'readings'; readings: RecordedReadings }
  | { type: 'host-call'; id: number; name: string; argsJson: string }
  | { type: 'ended'; ended: JobResult<JobValues[SandboxJob['type']]> };
