import { sandbox } from '../sandbox/sandbox.fixture';
import { shelfInMemory } from '../tools/shelf';
import { tryTool } from './turn';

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
  const asked = [];
  const bench = {
    world: { sandbox, files: shelfInMemory(), secrets: [], fenced: [], ...world },
    tools: tools.map((tool) => {
      const grants = new Set();
      return {
        tool,
        holds: (grant) => grants.has(grant),
        grant: (grant) => grants.add(grant),
        values: shelfInMemory(),
        program: async () => undefined,
      };
    }),
    policies,
    conversation: 'c',
    ask: async (question, signal) => (asked.push(question), answer(question, signal)),
    signal,
  };
  return {
    ...bench,
    asked,
    call: (name, args = {}, request = {}) => tryTool(bench, { name, arguments: args }, request),
  };
}
