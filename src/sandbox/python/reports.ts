import {
  exceedsBytes,
  failed,
  failedByThrow,
  outOfMemory,
  stackOverflow,
  stalled,
  tooLarge,
  type JobFailure,
  type RunStage,
} from '../protocol/errors';
import type { MessageFromWorker, SandboxLimits } from '../protocol/messages';
import { MAX_READINGS_LENGTH, type RecordedReadings } from '../protocol/readings';

const STAGES: RunStage[] = ['load-error', 'error', 'bad-result'];
const MAX_TEXT_LENGTH = 10_000;

const readText = (value: unknown): string =>
  typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH) : '';

/**
 * Reads a message from Python's worker. A tool may have taken that worker over, so every field is
 * checked, and every limit is enforced again here.
 */
export function readReport(data: unknown, limits: SandboxLimits): MessageFromWorker {
  const end = (
    result: Extract<MessageFromWorker, { type: 'ended' }>['ended'],
  ): MessageFromWorker => ({
    type: 'ended',
    ended: result,
  });
  try {
    const report = JSON.parse(data as string) as Record<string, unknown>;
    const { type, id, name, json, argsJson } = report;
    if (type === 'started') return { type };
    if (type === 'console')
      return {
        type,
        line: { level: report.level === 'error' ? 'error' : 'log', text: readText(report.text) },
      };
    if (type === 'readings')
      return {
        type,
        readings:
          (data as string).length > MAX_READINGS_LENGTH * 2 ? {} : readReadings(report.readings),
      };
    if (type === 'stalled') return end(stalled());
    if (type === 'host-call' && typeof id === 'number' && typeof argsJson === 'string') {
      if (exceedsBytes(argsJson, limits.resultBytes))
        return end(tooLarge(`The arguments of host.${readText(name)} are`, limits.resultBytes));
      return { type, id, name: readText(name), argsJson };
    }
    if (type === 'return' && typeof json === 'string') {
      if (exceedsBytes(json, limits.resultBytes))
        return end(tooLarge('The result is', limits.resultBytes));
      JSON.parse(json);
      return end({ ok: true, value: json });
    }
    if (type === 'fail') return end(readFailure(report.error as Record<string, unknown>, limits));
    const reason = readText(report.reason);
    return end(
      /call stack|recursion/i.test(reason)
        ? stackOverflow()
        : failed('error', `Python failed: ${reason}`),
    );
  } catch {
    return end(failed('error', 'Python sent something unreadable.'));
  }
}

function readReadings(given: unknown): RecordedReadings {
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    pair.length === 2 &&
    Number.isInteger(pair[1]) &&
    [pair[0]].flat().every(Number.isFinite);
  return Object.fromEntries(
    Object.entries(given ?? {}).filter(([, pairs]) => Array.isArray(pairs) && pairs.every(isPair)),
  );
}

function readFailure(
  { kind, name, message, line, hints, hostCallId }: Record<string, unknown>,
  limits: SandboxLimits,
): JobFailure {
  const stage = STAGES.find((stage) => stage === kind) ?? 'error';
  const thrown = {
    name: readText(name),
    message: readText(message),
    hints: Array.isArray(hints) ? hints.map(readText) : undefined,
    hostCallId: typeof hostCallId === 'number' ? hostCallId : undefined,
  };
  let { error } = failedByThrow(stage, thrown, limits);
  if (kind === 'memory') error = outOfMemory(limits).error;
  if (kind === 'stack') error = stackOverflow().error;
  return {
    ok: false,
    error: { ...error, ...(Number.isInteger(line) && Number(line) > 0 && { line: Number(line) }) },
  };
}
