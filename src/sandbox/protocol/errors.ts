import type { JobResult, SandboxErrorKind, SandboxLimits } from './messages';

export type JobFailure = Extract<JobResult<never>, { ok: false }>;

/** The file name that a tool's source has in stack traces. */
export const SOURCE_NAME = 'tool.js';

const MAX_HINTS = 8;

/** What code inside the sandbox reports about a value that was thrown. */
export interface ThrownValue {
  name?: string;
  message: string;
  stack?: string;
  hints?: string[];
  /** Set if the value is the very error that this host call rejected with. */
  hostCallId?: number;
}

/** The stage of a run at which a value was thrown, named by the kind of error that results. */
export type RunStage = 'load-error' | 'error' | 'bad-result';

export function failed(kind: SandboxErrorKind, message: string): JobFailure {
  return { ok: false, error: { kind, message } };
}

export const stopped = (): JobFailure => failed('stopped', 'Stopped by the user.');

export const timedOut = (timeMs: number): JobFailure =>
  failed('timeout', `Stopped at the time limit of ${timeMs / 1000} s.`);

export const outOfMemory = ({ memoryMiB }: SandboxLimits): JobFailure =>
  failed('memory', `Stopped at the memory limit of ${memoryMiB} MiB.`);

export const stackOverflow = (): JobFailure =>
  failed('stack', 'Calls or data are nested too deeply. Recursion may go some hundreds of levels.');

export const stalled = (): JobFailure =>
  failed('stalled', 'The tool waits for a promise that nothing can ever settle.');

export const tooLarge = (what: string, limit: number): JobFailure =>
  failed('too-large', `${what} over the limit of ${limit.toLocaleString('en')} bytes.`);

/**
 * Turns a thrown value into a failure of the given kind, unless the value is the engine's report of
 * a limit.
 */
export function failedByThrow(
  kind: SandboxErrorKind,
  thrown: ThrownValue,
  limits: SandboxLimits,
): JobFailure {
  const { name, stack = '', hints, hostCallId } = thrown;
  const message =
    kind === 'bad-result' && thrown.name !== 'InternalError'
      ? `The result cannot be written as JSON: ${thrown.message}`
      : thrown.message;
  if (name === 'InternalError' && message === 'out of memory') return outOfMemory(limits);
  const location = stack.split(`${SOURCE_NAME}:`)[1];
  const line = location ? parseInt(location) : undefined;
  const overflowed =
    (name === 'InternalError' || name === 'SyntaxError') && message === 'stack overflow';
  const error = overflowed
    ? stackOverflow().error
    : { kind, message, ...(name && { name }), ...(hints && { hints: hints.slice(0, MAX_HINTS) }) };
  return {
    ok: false,
    error: { ...error, ...(line && { line }), ...(hostCallId && { hostCallId }) },
  };
}

/**
 * Whether a text is longer than `bytes` in UTF-8. The text is encoded only if its length leaves
 * that in doubt.
 */
export function exceedsBytes(text: string, bytes: number): boolean {
  if (text.length > bytes) return true;
  return text.length * 3 > bytes && new TextEncoder().encode(text).length > bytes;
}
