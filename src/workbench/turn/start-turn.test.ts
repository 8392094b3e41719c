import { expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { installInMemory } from '../../tools/environment';
import { STARTERS } from '../library/starters';
import { listBlockedAddresses } from './blocked-addresses';
import { MemoryChat } from './memory-chat';
import { prepareAgents } from './ready-agents';
import { createTestRuntime, libraryWith, scriptedModel, tool } from './runtime.fixture';

const AGENTS = [
  { name: 'A', model: 'small', tools: ['ping'] },
  { name: 'B', model: 'large' },
];
const SCENARIO = { name: 'desk', agents: ['A', 'B'] };

test.each([
  ['small', 'answered'],
  ['large', 'written-calls'],
])(
  'with text calls on for %s alone, the turn of a model named small ends as %s',
  async (name, kind) => {
    const { ending } = await createTestRuntime([tool('ping', 'return 1')]).turn({
      agents: AGENTS,
      scenario: SCENARIO,
      replies: [say('{"name": "ping", "arguments": {}}'), say('Done')],
      callModeOf: (model) => (model.name === name ? 'text' : 'native'),
    });
    expect(ending.kind).toBe(kind);
  },
);

test.each([
  ['chosen', ['chosen', 'chosen']],
  [undefined, ['small', 'large']],
])(
  'the settings of a chat in memory with the model %s give its models again',
  async (model, names) => {
    const runtime = {
      ...createTestRuntime([]),
      library: libraryWith({ agents: AGENTS, scenarios: [SCENARIO] }),
      connect: async ({ name }) => ({ ...scriptedModel([say('Hi')]), name }),
    };
    const chat = new MemoryChat(runtime, { settings: { scenario: 'desk', model } });
    expect((await chat.send('Hi', runtime.signal)).model).toBe(names[0]);
    const { agents } = prepareAgents(runtime, { settings: chat.settings });
    expect(agents.map((agent) => agent.model.name)).toEqual(names);
  },
);

test.each([
  ['1234', 'in an earlier step', true],
  ['1234', 'in the same reply', true],
  ['0000', 'in an earlier step', false],
  ['0000', 'in the same reply', false],
])('the bank hands over after the PIN %s %s: %s', async (pin, when, isAllowed) => {
  const identify = call('identify_customer', { name: 'Sam Sample', pin });
  const handOver = call('handoff_fraud');
  const steps = when === 'in the same reply' ? [[identify, handOver]] : [[identify], [handOver]];
  const model = scriptedModel([...steps.map((calls) => [...calls, done()]), say('Done')]);
  const runtime = {
    ...createTestRuntime([]),
    library: STARTERS,
    installTool: ({ definition, grants }) => installInMemory(definition, grants),
    connect: async () => model,
  };
  const chat = new MemoryChat(runtime, { settings: { scenario: 'bank' } });
  const last = await chat.send(`Fraud! My PIN is ${pin}.`, runtime.signal);
  expect(last.agent).toBe(isAllowed ? 'FraudDesk' : 'FrontDesk');
});

test('the setup is on the first step alone', async () => {
  const model = scriptedModel([[call('ping'), done()], say('Done')]);
  const runtime = { ...createTestRuntime([tool('ping', 'return 1')]), connect: async () => model };
  const chat = new MemoryChat(runtime, { settings: {}, tracing: { withContent: false } });
  const starts = [];
  await chat.send('Go', runtime.signal, (event) => {
    if (event.type === 'step-start') starts.push(event.setup?.tools.length);
  });
  expect(starts).toEqual([1, undefined]);
});

test("tools may reach neither the page, nor a configured server, nor Ollama's default address", () => {
  expect(
    listBlockedAddresses({
      pageOrigin: 'http://page.test',
      modelServers: [{ address: 'http://model.test' }, undefined],
      speechServers: [{}, { address: 'http://speech.test' }],
    }),
  ).toEqual([
    'http://page.test',
    'http://localhost:11434',
    'http://model.test',
    'http://speech.test',
  ]);
});
