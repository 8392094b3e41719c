import { blobOf } from '../agent/base64';
import type { JsonObject } from '../agent/json';
import type { Outcome, Scope } from '../agent/toolbox';
import type { Sandbox } from '../sandbox/sandbox';
import type { RunCommand } from '../sandbox/wasi/command';
import type { Secret } from './host/secrets';
import { shelfInMemory, type Shelf } from './shelf';
import type { Tool } from './tool';

/** A tool, with what belongs to it in this browser. */
export interface Installed {
  tool: Tool;
  /** Asked at each use, so that revoking a grant takes effect at once. */
  holds(grant: string): boolean;
  grant(grant: string): void;
  values: Shelf;
  /** The binary of its WASI program. */
  program(): Promise<Blob | undefined>;
  /** For a tool that runs elsewhere, such as on an MCP server. */
  remote?: (args: JsonObject, scope: Scope) => Promise<Outcome>;
}

/** A tool that keeps nothing beyond this run. */
export function installForNow(tool: Tool, granted: readonly string[] = []): Installed {
  const grants = new Set(granted);
  return {
    tool,
    holds: (grant) => grants.has(grant),
    grant: (grant) => void grants.add(grant),
    values: shelfInMemory(),
    program: () => Promise.resolve(tool.program?.data ? blobOf(tool.program.data) : undefined),
  };
}

/** All that the tools of a chat can reach, if they are granted it. */
export interface World {
  sandbox: Sandbox;
  /** Absent where there is no way to confine them. Such tools are then refused. */
  python?: () => Promise<Sandbox>;
  runCommand?: RunCommand;
  files: Shelf;
  secrets: readonly Secret[];
  /** The addresses of the app and of model servers, which no tool may call. */
  fenced: readonly string[];
}
