import type { Sandbox } from '../../../sandbox/sandbox';
import type { Mcp } from '../../../tools/mcp';
import { once } from '../loading/once';

/** The places where tools run. Each backend is loaded on first use, and then shared. */
export interface ToolBackends {
  sandbox: () => Promise<Sandbox>;
  python: () => Promise<Sandbox>;
  mcp: () => Promise<Mcp>;
}

export function createToolBackends(): ToolBackends {
  return {
    sandbox: once(async () => (await import('../../../sandbox/browser')).browserSandbox()),
    python: once(async () => (await import('../../../sandbox/python/python')).pythonSandbox()),
    mcp: once(async () => new (await import('../../../tools/mcp')).Mcp()),
  };
}
