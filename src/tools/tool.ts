import type { ToolSpec } from '../agent';
import type { JsonObject } from '../formats/json';
import type { SandboxLimits } from '../sandbox/protocol/messages';

/** A tool as it is written, stored and exported. */
export interface Tool extends ToolSpec {
  source: string;
  /** `python`, or `mcp` for a server's tool. Absent for TypeScript and JavaScript, which are read alike. */
  language?: string;
  limits?: Partial<SandboxLimits>;
  tags?: string[];
  tests?: ToolTest[];
  program?: ProgramFile;
}

/**
 * A tool's WASI program. The binary is stored separately. Only in an exported file does `data` hold
 * it, in base64.
 */
export interface ProgramFile {
  name: string;
  /** The hash distinguishes two binaries of the same name. */
  hash?: string;
  data?: string;
}

export const MAX_PROGRAM_BYTES = 100_000_000;

/** A saved trial, and the result or the kind of failure that it should give. */
export interface ToolTest {
  arguments: JsonObject;
  result?: string;
  failure?: string;
}

export const TOOL_LIMITS = {
  timeMs: { default: 10_000, min: 1, max: 600_000 },
  memoryMiB: { default: 64, min: 16, max: 1024 },
  resultBytes: { default: 2 ** 20, min: 1, max: 16 * 2 ** 20 },
} as const satisfies Record<keyof SandboxLimits, object>;

/** Chat templates put a name into the prompt unquoted, so it holds nothing that needs quoting. */
export const TOOL_NAME = /^[A-Za-z_][A-Za-z0-9_.-]{0,63}$/;

/** Gives a tool's limits, with defaults for those that it does not set. */
export function resolveLimits({ limits }: Tool): SandboxLimits {
  return {
    timeMs: limits?.timeMs ?? TOOL_LIMITS.timeMs.default,
    memoryMiB: limits?.memoryMiB ?? TOOL_LIMITS.memoryMiB.default,
    resultBytes: limits?.resultBytes ?? TOOL_LIMITS.resultBytes.default,
  };
}
