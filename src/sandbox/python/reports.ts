import {
  exceedsBytes,
  failed,
  failedByThrow,
  outOfMemory,
  stackOverflow,
  stalled,
  tooLarge,
} from '../protocol/errors';
import type { MessageFromWorker, SandboxLimits } from '../protocol/messages';
import { MAX_READINGS_LENGTH, type RecordedReadings } from '../protocol/readings';

const STAGES = ['load-error', 'error', 'bad-result'] as const;
const MAX_TEXT_LENGTH = 10_000;

const textOf = (value: unknown): string =>
  typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH) : '';

/**
 * Reads what Python's worker says. A tool may have taken that worker over, so nothing is believed
 * beyond its shape, and every limit is checked again here.
 */
export function readReport(data: unknown, limits: SandboxLimits): MessageFromWorker {
  const end = (
    ended: Extract<MessageFromWorker, { type: 'ended' }>['ended'],
  ): MessageFromWorker => ({
    type: 'ended',
    ended,
  });
  try {
    const report = JSON.parse(data as string) as Record<string, unknown>;
    const { type, id, name, json, argsJson } = report;
    if (type === 'started') return { type };
    if (type === 'console')
      return {
        type,
        line: { level: report.level === 'error' ? 'error' : 'log', text: textOf(report.text) },
      };
    if (type === 'readings')
      return {
        type,
        readings:
          (data as string).length > MAX_READINGS_LENGTH * 2 ? {} : readingsIn(report.readings),
      };
    if (type === 'stalled') return end(stalled());
    if (type === 'host-call' && typeof id === 'number' && typeof argsJson === 'string') {
      if (exceedsBytes(argsJson, limits.resultBytes))
        return end(tooLarge(`The arguments of host.${textOf(name)} are`, limits.resultBytes));
      return { type, id, name: textOf(name), argsJson };
    }
    if (type === 'return' && typeof json === 'string') {
      if (exceedsBytes(json, limits.resultBytes))
        return end(tooLarge('The result is', limits.resultBytes));
      JSON.parse(json);
      return end({ ok: true, value: json });
    }
    if (type === 'fail') return end(faultOf(report.fault as Record<string, unknown>, limits));
    const reason = textOf(report.reason);
    return end(
      /call stack|recursion/i.test(reason)
        ? stackOverflow()
        : failed('error', `Python failed: ${reason}`),
    );
  } catch {
    return end(failed('error', 'Python sent something unreadable.'));
  }
}

function readingsIn(given: unknown): RecordedReadings {
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    pair.length === 2 &&
    Number.isInteger(pair[1]) &&
    [pair[0]].flat().every(Number.isFinite);
  return Object.fromEntries(
    Object.entries(given ?? {}).filter(([, pairs]) => Array.isArray(pairs) && pairs.every(isPair)),
  );
}

function faultOf(
  { kind, name, message, line, hints }: Record<string, unknown>,
  limits: SandboxLimits,
): ReturnType<typeof failed> {
  const stage = STAGES.find((stage) => stage === kind) ?? 'error';
  const thrown = {
    name: textOf(name),
    message: textOf(message),
    hints: Array.isArray(hints) ? hints.map(textOf) : undefined,
  };
  const { error } =
    kind === 'memory'
      ? outOfMemory(limits)
      : kind === 'stack'
        ? stackOverflow()
        : failedByThrow(stage, thrown, limits);
  return {
    ok: false,
    error: { ...error, ...(Number.isInteger(line) && Number(line) > 0 && { line: Number(line) }) },
  };
}
