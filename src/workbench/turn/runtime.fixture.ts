import { setMaxListeners } from 'node:events';
import { Tree } from '../../agent/conversation/tree';
import { applyEvent } from '../../agent/turn/event';
import { line } from '../../agent/turn.fixture';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { installInMemory } from '../../tools/environment';
import { takeTurn, tryTool } from './start-turn';

export const tool = (name, code, rest = {}) => ({
  name,
  description: '',
  parameters: {},
  source: `export default async function (args, host) {\n${code}\n}`,
  ...rest,
});

/** A bench on the real engine. Questions get `answer`, and are gathered in `asked`. */
export function benchOf(
  tools,
  {
    answer = () => ({ choice: 'once' }),
    policies = [],
    signal = new AbortController().signal,
    ...world
  } = {},
) {
  // Calls side by side each listen to it.
  setMaxListeners(0, signal);
  const [asked, audited] = [[], []];
  const bench = {
    world: { sandbox, files: createMemoryBlobStore(), secrets: [], fenced: [], ...world },
    tools: tools.map((tool) => installInMemory(tool)),
    policies,
    consents: new Set(),
    waivers: new Set(),
    audit: async (records) => audited.push(...records),
    conversation: 'c',
    ask: async (question, signal) => (asked.push(question), answer(question, signal)),
    signal,
  };
  return {
    ...bench,
    asked,
    audited,
    call: (name, args = {}, request = {}) => tryTool(bench, { name, arguments: args }, request),
    turn: (options) => turnOn(bench, options),
  };
}

/** Runs a turn after `history` and a message. `replies` are lists of chunks, of which the last repeats. */
async function turnOn(
  bench,
  { message = 'Go', history = [], replies, model, settings = {}, scenario, agents },
) {
  const tree = new Tree([
    ...history,
    ...line({
      role: 'user',
      content: message,
      id: `u${history.length}`,
      parent: history.at(-1)?.id ?? null,
    }),
  ]);
  const [requests, events] = [[], []];
  const scripted = {
    async *reply(request) {
      yield* replies[Math.min(requests.push(request), replies.length) - 1];
    },
  };
  const memberOf = (agent) => ({
    agent,
    model: scripted,
    info: { name: 'pony' },
    tools: bench.tools.filter(({ tool }) => agent.tools?.includes(tool.name)),
    policies: bench.policies.filter(({ id }) => agent.policies?.includes(id)),
  });
  for await (const event of takeTurn(bench, {
    cast: agents && { scenario, members: agents.map(memberOf) },
    history: tree.all(),
    model: model ?? scripted,
    settings,
  })) {
    tree.put(applyEvent(tree.get(event.id), event));
    events.push(event);
  }
  const path = tree.all();
  return {
    requests,
    events,
    path,
    results: path.filter(({ role }) => role === 'tool'),
    ending: path.at(-1).ending,
  };
}
