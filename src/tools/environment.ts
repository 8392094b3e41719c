import type { CallScope, Outcome } from '../agent';
import { base64ToBlob } from '../formats/base64';
import type { JsonObject } from '../formats/json';
import type { Sandbox } from '../sandbox/sandbox';
import type { RunCommand } from '../sandbox/wasi/command';
import { createMemoryBlobStore, type BlobStore } from './blob-store';
import type { Secret } from './secrets';
import type { Tool } from './tool';

/** A tool, with what belongs to it in this browser. */
export interface InstalledTool {
  tool: Tool;
  /** Asked at each use, so that revoking a grant takes effect at once. */
  hasGrant(grant: string): boolean;
  grant(grant: string): void;
  values: BlobStore;
  /** The binary of its WASI program. */
  program(): Promise<Blob | undefined>;
  /** For a tool that runs elsewhere, such as on an MCP server. */
  remote?: (args: JsonObject, scope: CallScope) => Promise<Outcome>;
}

/** A tool that keeps nothing beyond this run. */
export function installInMemory(tool: Tool, granted: readonly string[] = []): InstalledTool {
  const grants = new Set(granted);
  return {
    tool,
    hasGrant: (grant) => grants.has(grant),
    grant: (grant) => void grants.add(grant),
    values: createMemoryBlobStore(),
    program: () =>
      Promise.resolve(tool.program?.data ? base64ToBlob(tool.program.data) : undefined),
  };
}

/** All that the tools of a chat can reach, if they are granted it. */
export interface ToolEnvironment {
  sandbox: Sandbox;
  /** Absent where there is no way to confine them. Such tools are then refused. */
  python?: () => Promise<Sandbox>;
  runCommand?: RunCommand;
  files: BlobStore;
  secrets: readonly Secret[];
  /** The addresses of the app and of model servers, which no tool may call. */
  blockedAddresses: readonly string[];
}
