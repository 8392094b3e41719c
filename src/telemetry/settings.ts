import type { Thresholds } from './objectives';

/** Where spans are sent. A destination holds a key, so it is never included in an export. */
export interface Destination {
  kind: 'collector' | 'langfuse';
  address: string;
  /** For a collector, a header and its value. For Langfuse, the public key and the secret one. */
  name: string;
  secret: string;
}

export interface TelemetrySettings {
  destination?: Destination;
  /** Whether spans include messages, arguments and results. */
  content?: boolean;
  keepTurns?: number;
  keepDays?: number;
  pollSeconds?: number;
  maxRequests?: number;
  /** The size of the graphics memory. The user enters it, because a page cannot find it out. */
  vramGiB?: number;
  thresholds?: Partial<Record<string, Partial<Thresholds>>>;
}

export const TELEMETRY_DEFAULTS = { keepTurns: 5000, keepDays: 30, pollSeconds: 5 };

/** The percentage of the graphics memory that models occupy, if the user has entered its size. */
export function vramShare(
  bytes: number | undefined,
  { vramGiB }: TelemetrySettings,
): number | undefined {
  return bytes === undefined || !vramGiB
    ? undefined
    : Math.min(100, (bytes / (vramGiB * 2 ** 30)) * 100);
}
