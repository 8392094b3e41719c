import type { Json, JsonObject } from './json';
import type { Intent } from './message';

/** The tools of a turn. Neither method throws, and both return soon after the signal is aborted. */
export interface Toolbox {
  readonly specs: readonly ToolSpec[];
  /** Finds the tool and fits the arguments to its schema. Runs none of the tool's code. */
  check(call: Intent, signal: AbortSignal): Promise<Checked>;
  run(call: Intent, signal: AbortSignal): Promise<Outcome>;
}

/** What a model is told of a tool. */
export interface ToolSpec {
  name: string;
  description: string;
  parameters: JsonObject;
}

export type Checked =
  { ok: true; arguments: JsonObject; conversions: Conversion[] } | { ok: false; failure: Failure };

/** An argument that arrived in another type than the schema asks for. `path` is dotted. */
export interface Conversion {
  path: string;
  from: Json;
  to: Json;
}

export type Outcome = ({ ok: true; content: string } | { ok: false; failure: Failure }) & {
  logs?: LogLine[];
};

export const FAILURES = [
  'error',
  'load-error',
  'bad-result',
  'too-large',
  'timeout',
  'stalled',
  'memory',
  'stack',
  'unknown-tool',
  'bad-arguments',
  'denied',
  'stopped',
] as const;

export interface Failure {
  kind: (typeof FAILURES)[number];
  message: string;
  /** For the model: how to do better. */
  hints?: string[];
  /** For the tool's author: where in the source, from 1. */
  line?: number;
}

export interface LogLine {
  level: string;
  text: string;
}

/** A failure as the model reads it. */
export function failureContent({ kind, message, hints }: Failure): string {
  return JSON.stringify({ error: { kind, message, hints } });
}
