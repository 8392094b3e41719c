import type { CallScope, Outcome, ToolSpec } from '../agent';
import { base64ToBlob } from '../formats/base64';
import type { JsonObject } from '../formats/json';
import type { Sandbox } from '../sandbox/sandbox';
import type { RunCommand } from '../sandbox/wasi/command';
import { createMemoryBlobStore, type BlobStore } from './blob-store';
import type { Secret } from './secrets';
import type { Tool } from './tool';

/**
 * A tool together with the state that it has on this machine: its grants, its stored values and its
 * program.
 */
export interface InstalledTool {
  tool: Tool;
  /** Grants are checked at each use, so that revoking one takes effect at once. */
  hasGrant(grant: string): boolean;
  grant(grant: string): void;
  /** The values that the tool keeps through `host.store`. */
  values: BlobStore;
  /** Loads the binary of the tool's WASI program. */
  program(): Promise<Blob | undefined>;
  /** The tool's server is not there for this visit, so the tool is not offered. */
  isAbsent?: boolean;
  /** Runs a tool that lives elsewhere, such as on an MCP server. */
  remote?: (args: JsonObject, scope: CallScope) => Promise<Outcome>;
}

/** A tool of Paddock's own, which runs outside the sandbox. */
export interface BuiltInTool extends ToolSpec {
  /** The tool can be called, but the model is not told of it. */
  isUnlisted?: boolean;
  run: (args: JsonObject, scope: CallScope) => Promise<Outcome>;
}

/** Installs a tool whose grants and values last only as long as this process. */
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

/** The chat's tables, in the form that `host.tables` gives. Both methods throw the error that the tool should see. */
export interface TableAccess {
  list(): Promise<JsonObject>;
  query(sql: string): Promise<JsonObject>;
}

/** Everything that the tools of a chat can reach, if they have the grants. */
export interface ToolEnvironment {
  sandbox: Sandbox;
  /**
   * Loads the sandbox for Python. Where Python cannot be confined, this is absent and Python tools
   * are refused.
   */
  python?: () => Promise<Sandbox>;
  /** Runs a WASI program. */
  runCommand?: RunCommand;
  files: BlobStore;
  tables?: TableAccess;
  secrets: readonly Secret[];
  /** The addresses of the app and of model servers, which no tool may call. */
  blockedAddresses: readonly string[];
}
