import type { JobResult, SandboxErrorKind, SandboxLimits } from './messages';

export type JobFailure = Extract<JobResult<never>, { ok: false }>;

export const SOURCE_NAME = 'tool.js';

const MAX_HINTS = 8;

/** What the guest tells of a thrown value. */
export interface ThrownValue {
  name?: string;
  message: string;
  stack?: string;
  hints?: string[];
}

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

/** A throw as a fault of the given kind, unless it is the engine's report of a limit. */
export function failedByThrow(
  kind: SandboxErrorKind,
  thrown: ThrownValue,
  limits: SandboxLimits,
): JobFailure {
  const { name, stack = '', hints } = thrown;
  const message =
    kind === 'bad-result' && thrown.name !== 'InternalError'
      ? `The result cannot be written as JSON: ${thrown.message}`
      : thrown.message;
  if (name === 'InternalError' && message === 'out of memory') return outOfMemory(limits);
  const place = stack.split(`${SOURCE_NAME}:`)[1];
  const line = place ? parseInt(place) : undefined;
  const overflowed =
    (name === 'InternalError' || name === 'SyntaxError') && message === 'stack overflow';
  const fault = overflowed
    ? stackOverflow().error
    : { kind, message, ...(name && { name }), ...(hints && { hints: hints.slice(0, MAX_HINTS) }) };
  return { ok: false, error: { ...fault, ...(line && { line }) } };
}

/** Whether a text takes more than so many bytes as UTF-8. */
export function exceedsBytes(text: string, bytes: number): boolean {
  if (text.length > bytes) return true;
  return text.length * 3 > bytes && new TextEncoder().encode(text).length > bytes;
}
