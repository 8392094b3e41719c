import type { Sandbox } from '../../../sandbox/sandbox';
import type { McpClients } from '../../../tools/mcp/clients';
import { once } from '../loading/once';

/** The places where tools run. Each backend is loaded on first use, and then shared. */
export interface ToolBackends {
  sandbox: () => Promise<Sandbox>;
  python: () => Promise<Sandbox>;
  mcp: () => Promise<McpClients>;
}

export function createToolBackends(): ToolBackends {
  return {
    sandbox: once(async () => (await import('../../../sandbox/browser')).createBrowserSandbox()),
    python: once(async () =>
      (await import('../../../sandbox/python/python')).createPythonSandbox(),
    ),
    mcp: once(async () => new (await import('../../../tools/mcp/clients')).McpClients()),
  };
}
