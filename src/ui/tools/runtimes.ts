import type { Sandbox } from '../../sandbox/sandbox';
import type { Mcp } from '../../tools/mcp';

/** What tools run in. Each is loaded when first asked for, and then shared. */
export interface Runtimes {
  sandbox: () => Promise<Sandbox>;
  python: () => Promise<Sandbox>;
  mcp: () => Promise<Mcp>;
}

/** A load that failed is tried again at the next use. */
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

export function createRuntimes(): Runtimes {
  return {
    sandbox: once(async () => (await import('../../sandbox/browser')).browserSandbox()),
    python: once(async () => (await import('../../sandbox/python/python')).pythonSandbox()),
    mcp: once(async () => new (await import('../../tools/mcp')).Mcp()),
  };
}
