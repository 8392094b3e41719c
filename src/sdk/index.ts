/** Paddock as a library for Node. It loads and runs agents exactly as the `paddock` command does. */
import { once, setMaxListeners } from 'node:events';
import { readCallMode, withRuntime } from '../cli/runtime';
import type { Runtime } from '../workbench/turn/runtime';
import { createChat } from './chat';
import type { LoadOptions, Paddock } from './types';

export type * from './types';

/** Loads files or folders of tools, skills, policies and agents. Throws if one cannot be read, or if the model's server does not answer. */
export async function load(paths: string | string[], options: LoadOptions = {}): Promise<Paddock> {
  const { host, api, model, grants: grant, mcp, documents: document } = options;
  const calls = options.calls ? readCallMode(options.calls) : 'default';
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);

  // The runtime lives for as long as its action runs, so the action lasts until `close`.
  let finished = Promise.resolve();
  const runtime = await new Promise<Runtime>((resolve, reject) => {
    const flags = { with: [paths].flat(), host, api, grant, mcp, document };
    finished = withRuntime(flags, { namedModels: [model], signal }, async (opened) => {
      resolve(opened);
      await once(signal, 'abort');
    }).catch(reject);
  });

  const [scenarios = [], agents = []] = [runtime.library.scenarios, runtime.library.agents].map(
    (entries) => entries.map(({ definition }) => definition.name),
  );
  return {
    agents: [...new Set([...agents, ...scenarios])],
    chat(name) {
      const chosen = name && scenarios.includes(name) ? { scenario: name } : { agent: name };
      return createChat(
        runtime,
        { settings: { model, ...chosen }, calls, replayable: true },
        signal,
      );
    },
    close() {
      closing.abort();
      return finished;
    },
  };
}
