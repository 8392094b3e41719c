import { diag, DiagLogLevel } from '@opentelemetry/api';
import type { ExportResult } from '@opentelemetry/core';
import { isJsonObject, parseJson } from '../../formats/json';
import { countOf } from '../../formats/plural';

export interface SendResult {
  /** The status of a refusal, or 0 if there was no answer that says more. Absent on success. */
  status?: number;
  /** If the request succeeded only in part: a sentence about the backend, without its subject. */
  rejection?: string;
}

const ignore = (): void => undefined;

/** Sends one request with one of the SDK's exporters. Two sends must not overlap, because the SDK has one log. */
export async function send<T>(
  exporter: { export(items: T, done: (result: ExportResult) => void): void },
  items: T,
): Promise<SendResult> {
  let rejection: string | undefined;
  // The SDK counts a partial success as a success, and gives its details only to the log.
  const warn = (_message: string, details: unknown): void => {
    rejection ??= describeRejection(String(details));
  };
  diag.setLogger(
    { warn, error: ignore, info: ignore, debug: ignore, verbose: ignore },
    DiagLogLevel.WARN,
  );
  const { error } = await new Promise<ExportResult>((resolve) => exporter.export(items, resolve));
  diag.disable();
  if (!error) return { rejection };
  // In Node the error has the status as its code, and in a browser only in its message.
  const { code = /status (\d+)/.exec(error.message)?.[1] } = error as { code?: unknown };
  return { status: Number(code) || 0 };
}

function describeRejection(json: string): string | undefined {
  const details = parseJson(json);
  if (!isJsonObject(details)) return undefined;
  const count = Number(details.rejectedSpans);
  const reason = typeof details.errorMessage === 'string' ? details.errorMessage : '';
  return count > 0
    ? `rejected ${countOf(count, 'span')}${reason ? `: ${reason}` : '.'}`
    : undefined;
}
