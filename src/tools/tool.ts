import type { ToolSpec } from '../agent/toolbox';
import type { Limits } from '../sandbox/protocol';

/** A tool as it is written, stored and exported. */
export interface Tool extends ToolSpec {
  source: string;
  /** Absent for TypeScript and JavaScript, which are read alike. */
  language?: string;
  limits?: Partial<Limits>;
}

export const TOOL_LIMITS = {
  timeMs: { usual: 10_000, least: 1, most: 600_000 },
  memoryMiB: { usual: 64, least: 16, most: 1024 },
  resultBytes: { usual: 2 ** 20, least: 1, most: 16 * 2 ** 20 },
} as const satisfies Record<keyof Limits, object>;

/** Chat templates put a name into the prompt unquoted, so it holds nothing that needs quoting. */
export const TOOL_NAME = /^[A-Za-z_][A-Za-z0-9_.-]{0,63}$/;

export function limitsOf({ limits }: Tool): Limits {
  return {
    timeMs: limits?.timeMs ?? TOOL_LIMITS.timeMs.usual,
    memoryMiB: limits?.memoryMiB ?? TOOL_LIMITS.memoryMiB.usual,
    resultBytes: limits?.resultBytes ?? TOOL_LIMITS.resultBytes.usual,
  };
}
