import type { DocumentEngine } from '../../../documents/engine/engine';
import type { Sandbox } from '../../../sandbox/sandbox';
import { once } from '../loading/once';
import type { McpDependencies, McpState } from '../mcp/mcp.svelte';

/** The places where tools run. Each backend is loaded on first use, and then shared. */
export interface ToolBackends {
  sandbox: () => Promise<Sandbox>;
  python: () => Promise<Sandbox>;
  mcp: () => Promise<McpState>;
  documents: () => Promise<DocumentEngine>;
}

export function createToolBackends(mcpDependencies: McpDependencies): ToolBackends {
  return {
    sandbox: once(async () => (await import('../../../sandbox/browser')).createBrowserSandbox()),
    python: once(async () =>
      (await import('../../../sandbox/python/python')).createPythonSandbox(),
    ),
    documents: once(async () =>
      (await import('../../../documents/worker/browser')).createBrowserEngine(),
    ),
    mcp: once(async () => new (await import('../mcp/mcp.svelte')).McpState(mcpDependencies)),
  };
}
