/**
 * The messages between the page and a worker. Values cross as JSON text, the only form that passes
 * through the engine unharmed: its own strings end at NUL and garble lone surrogates.
 */

import type { Result } from '../../formats/result';
import type { Violation } from '../../formats/schema-violation';
import type { RecordedReadings } from './readings';

export interface SandboxLimits {
  timeMs: number;
  memoryMiB: number;
  /** This limit applies to the result, and to the arguments of each host call. */
  resultBytes: number;
}

/** A module whose default export is `async function (args, host)`, and what to call it with. */
export interface Program {
  source: string;
  argsJson: string;
  limits: SandboxLimits;
  /**
   * Trusted source in the program's language, which wraps the host's functions to make the
   * program's `host`.
   */
  adapter?: string;
  /** The clock and random values of an earlier run, which this run reads again. */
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
  /** The line in the source, counted from 1. */
  line?: number;
  /** The `hints` property of what was thrown. */
  hints?: string[];
  /** The host call whose error the program let through, as the program's side reports it. */
  hostCallId?: number;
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

/** Jinja templates and their variables. A later layer of variables overrides an earlier one. */
export interface Templates {
  texts: string[];
  /** The texts of a `literal` layer are never read as templates. */
  layers: { values: object; literal?: true }[];
}

export type SandboxJob =
  | { type: 'run'; program: Program; hostNames: string[] }
  | { type: 'parse'; source: string }
  | { type: 'render'; templates: Templates }
  | { type: 'rego'; query: RegoQuery }
  /** Without `schemaJson`, the value is itself checked to be a valid JSON Schema. */
  | { type: 'validate'; schemaJson?: string; valueJson: string };

/** The value that each type of job gives when it succeeds. */
export interface JobValues {
  run: string;
  parse: null;
  rego: string;
  render: Result<string>[];
  validate: Violation[];
}

/** In a reply to a host call, `json` holds a `HostReply`. */
export type MessageToWorker = SandboxJob | { type: 'reply'; id: number; json: string };

export type HostReply = { value?: unknown } | { error: { name: string; message: string } };

export type MessageFromWorker =
  /** The worker has finished loading, and the job's time limit starts to run. */
  | { type: 'started' }
  | { type: 'console'; line: ConsoleLine }
  | { type: 'readings'; readings: RecordedReadings }
  | { type: 'host-call'; id: number; name: string; argsJson: string }
  | { type: 'ended'; ended: JobResult<JobValues[SandboxJob['type']]> };
