import type { Thresholds } from './objectives';

/** Where spans are sent. It holds a key, and so is never exported. */
export interface Destination {
  kind: 'collector' | 'langfuse';
  address: string;
  /** For a collector, a header and its value. For Langfuse, the public key and the secret one. */
  name: string;
  secret: string;
}

export interface TelemetrySettings {
  destination?: Destination;
  /** Spans hold messages, arguments and results. */
  content?: boolean;
  keepTurns?: number;
  keepDays?: number;
  pollSeconds?: number;
  maxRequests?: number;
  /** A page cannot find this out. */
  vramGiB?: number;
  thresholds?: Partial<Record<string, Partial<Thresholds>>>;
}

export const TELEMETRY_DEFAULTS = { keepTurns: 5000, keepDays: 30, pollSeconds: 5 };

/** How full of models the graphics memory is, from 0 to 100, if its size has been given. */
export function vramShare(
  bytes: number | undefined,
  { vramGiB }: TelemetrySettings,
): number | undefined {
  return bytes === undefined || !vramGiB
    ? undefined
    : Math.min(100, (bytes / (vramGiB * 2 ** 30)) * 100);
}
