import type { ToolSpec } from '../agent';
import type { JsonObject } from '../formats/json';
import type { SandboxLimits } from '../sandbox/protocol/messages';

/** A tool as it is written, stored and exported. */
export interface Tool extends ToolSpec {
  source: string;
  /** `python`, `mcp` for a server's tool, or `skill` for an Agent Skill, whose `source` is its instructions. Absent for TypeScript and JavaScript, which are read alike. */
  language?: string;
  limits?: Partial<SandboxLimits>;
  tags?: string[];
  tests?: ToolTest[];
  program?: ProgramFile;
  /** Only for a skill: its files other than `SKILL.md`. */
  skillFiles?: SkillFile[];
  /** Only for a skill: the other fields at the top of its `SKILL.md`, such as its licence. They have no effect. */
  skillHeader?: JsonObject;
}

/** A text file, or any other file in base64. `name` is the path inside the skill's folder. */
export type SkillFile = { name: string; text: string } | { name: string; data: string };

export const isSkill = ({ language }: Tool): boolean => language === 'skill';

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

/** Makes a valid name out of one that a server or a file has given. */
export function toToolName(name: string): string {
  return name
    .replace(/[^\w.-]/g, '_')
    .replace(/^(?![A-Za-z_])/, '_')
    .slice(0, 64);
}

/** An MCP tool's time is how long its server may stay silent. Servers often wait for a network or a disk. */
const MCP_TIME_MS = 60_000;

/** Gives a tool's limits, with defaults for those that it does not set. */
export function resolveLimits({ limits, language }: Tool): SandboxLimits {
  return {
    timeMs: limits?.timeMs ?? (language === 'mcp' ? MCP_TIME_MS : TOOL_LIMITS.timeMs.default),
    memoryMiB: limits?.memoryMiB ?? TOOL_LIMITS.memoryMiB.default,
    resultBytes: limits?.resultBytes ?? TOOL_LIMITS.resultBytes.default,
  };
}
