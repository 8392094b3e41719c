import type { Handoff } from './handoff';
import type { ResultSource } from './source';

/** How a call ended: with a result or with a failure. */
export type Outcome = (Success | Refusal) & {
  /** What the tool wrote to its console. */
  logs?: LogLine[];
  /** The result came from outside the chat: from `host.fetch` or from an MCP server. */
  outside?: true;
  /** Only for a direct call whose result does not count as a local tool's. */
  resultSource?: ResultSource;
  /** The call handed the conversation to another agent. */
  handoff?: Handoff;
};

interface Success {
  ok: true;
  /** The result as the model reads it. */
  content: string;
  /** The tool returned something other than a string, and `content` is that value's JSON. */
  json?: true;
  /** The images and files that came with the result. `content` names them. */
  files?: ResultFile[];
}

export interface ResultFile {
  /** The file's name in the chat's folder. */
  name: string;
  mediaType: string;
  /** Base64. */
  data: string;
}

/** How far a long call has come. */
export interface Progress {
  done: number;
  total?: number;
  message?: string;
}

/** The outcome of a call that gave no result, whether it was refused, threw an error or ran out of time. */
export interface Refusal {
  ok: false;
  failure: Failure;
}

export const FAILURE_KINDS = [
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
  // The user pressed Stop, or the call reached a limit on repeats or handoffs.
  'stopped',
] as const;

/**
 * Why a call gave no result. A failure is stored in the call's message and compared in a replay,
 * so rewording one of Paddock's own makes earlier recordings replay as different.
 */
export interface Failure {
  kind: (typeof FAILURE_KINDS)[number];
  message: string;
  /** Advice for the model on how to correct its call. */
  hints?: string[];
  /** The line of the tool's source that failed, counted from 1. */
  line?: number;
}

export interface LogLine {
  level: string;
  text: string;
}

export function refuse(kind: Failure['kind'], message: string): Refusal {
  return { ok: false, failure: { kind, message } };
}

export const STOPPED = refuse('stopped', 'Stopped by the user.');

/** A failure as the model reads it. */
export function failureContent({ kind, message, hints }: Failure): string {
  return JSON.stringify({ error: { kind, message, hints } });
}
