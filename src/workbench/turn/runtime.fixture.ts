import { setMaxListeners } from 'node:events';
import { applyEvent, Tree } from '../../agent';
import { engine } from '../../documents/engine/engine.fixture';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { installInMemory } from '../../tools/environment';
import { buildLibrary } from '../library/library';
import { openChatInMemory } from './memory-chat';
import { startTurn } from './start-turn';
import { tryTool } from './try-tool';

export const tool = (name, code, rest = {}) => ({
  name,
  description: '',
  parameters: {},
  source: `export default async function (args, host) {\n${code}\n}`,
  ...rest,
});

/** A library of lists of definitions. An entry is on unless `isEnabled` says otherwise. */
export const libraryWith = (lists, isEnabled = () => true) =>
  buildLibrary((kind) =>
    (lists[kind] ?? []).map((definition, order) => ({
      key: `${kind}${order}`,
      enabled: isEnabled(kind),
      order,
      definition,
    })),
  );

/** A model that gives `replies`, which are lists of chunks, in order. The last reply repeats. */
export function scriptedModel(replies, requests = []) {
  return {
    name: 'pony',
    async *reply(request) {
      yield* replies[Math.min(requests.push(request), replies.length) - 1];
    },
  };
}

/** A runtime on the real sandbox. Questions get `answer`. Questions and audit records are collected in `asked` and `audited`. */
export function createTestRuntime(
  tools,
  {
    answer = () => ({ choice: 'once' }),
    policies = [],
    signal = new AbortController().signal,
    files = createMemoryBlobStore(),
    ...environment
  } = {},
) {
  // Each of many parallel calls listens to the signal.
  setMaxListeners(0, signal);
  const installed = tools.map((tool) => installInMemory(tool));
  const [asked, audited] = [[], []];
  const waivers = new Set();
  const open = openChatInMemory({ id: 'c' });
  const runtime = {
    library: libraryWith({ tools, policies }),
    environment: { sandbox, secrets: [], blockedAddresses: [], ...environment },
    documents: { engine: async () => engine },
    consents: new Set(),
    installTool: ({ definition }) => installed.find(({ tool }) => tool === definition),
    chooseModel: (name = 'pony') => ({ name }),
    audit: async (records) => audited.push(...records),
    ask: async (question, signal) => (asked.push(question), answer(question, signal)),
  };

  /** Runs a turn after `history` and a message. With `agents`, a policy applies only to the agents that name it. */
  async function turn({
    message = 'Go',
    history = [],
    attachments,
    replies,
    model,
    settings = {},
    scenario,
    agents,
    ...overrides
  }) {
    const parent = history.at(-1)?.id ?? null;
    const prompt = {
      role: 'user',
      content: message,
      ...(attachments && { attachments }),
      id: `u${history.length}`,
      parent,
    };
    const tree = new Tree([...history, prompt]);
    const [requests, events] = [[], []];
    const answering = model ?? scriptedModel(replies, requests);
    const library = agents
      ? libraryWith(
          { tools, policies, agents, scenarios: scenario && [scenario] },
          (kind) => kind === 'agents' || kind === 'scenarios',
        )
      : runtime.library;
    const selection = scenario ? { scenario: scenario.name } : { agent: agents?.[0].name };
    await open.update({
      settings: { ...selection, ...settings },
      tools: undefined,
      cast: undefined,
    });

    const started = await startTurn(
      { ...runtime, library, connect: async () => answering, ...overrides },
      open,
      { history: tree.all(), files, signal },
    );
    for await (const event of started.events) {
      tree.put(applyEvent(tree.get(event.id), event));
      events.push(event);
    }
    const path = tree.all();
    const results = path.filter(({ role }) => role === 'tool');
    return { requests, events, path, results, ending: path.at(-1).ending };
  }

  const call = (name, args = {}, options = {}) =>
    tryTool(
      runtime,
      { name, arguments: args },
      { chat: open.chat, tools: installed, files, signal, waivers, ...options },
    );

  return { ...runtime, tools: installed, policies, files, signal, asked, audited, call, turn };
}
