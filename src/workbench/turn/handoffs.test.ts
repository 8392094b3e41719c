import { expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { deny, replacing, rule } from '../../policy/guard.fixture';
import { createTestRuntime, tool } from './runtime.fixture';

const step = (...calls) => [...calls, done()];
const generic = (target_agent, rest) =>
  call('handoff_to_agent', { target_agent, reason: 'Why', ...rest });

const TOOLS = [tool('wish', 'return { handoff: true, ...args }'), tool('of_b', 'return "B ran"')];
const AGENTS = [
  {
    name: 'A',
    prompt: 'Be A',
    greeting: 'Hello',
    return_greeting: 'Back',
    tools: ['wish'],
    policies: ['no', 'redact'],
  },
  { name: 'B', prompt: 'Be B {{ handoff_reason }} {{ pin }}', greeting: 'B here', tools: ['of_b'] },
  { name: 'C', description: 'Knows hay.', trigger: 'to_c' },
];
const EDGES = [
  { from: 'A', to: 'B', tool: 'to_b', handoff_condition: 'When lost' },
  { from: 'B', to: 'A', tool: 'to_a' },
];

async function play(steps, { scenario, policies, agents = AGENTS } = {}) {
  const isGiven = (id) => policies?.some((policy) => policy.id === id);
  const played = await createTestRuntime(TOOLS, { policies }).turn({
    agents: agents.map((agent) => ({ ...agent, policies: agent.policies?.filter(isGiven) })),
    scenario: { name: 'desk', handoffs: EDGES, ...scenario },
    replies: [...steps, say('Done')],
  });
  const replies = played.path.filter(({ role }) => role === 'assistant');
  return {
    ...played,
    speakers: replies.map(({ agent }) => agent).join(''),
    greetings: replies.map(({ greeting }) => greeting),
  };
}

test('an agent is told its edges, and offered their tools', async () => {
  const {
    requests: [{ messages, tools }],
  } = await play([]);
  expect(messages[0].content).toBe(
    'Be A\n\nYou can hand the conversation over to:\n- B, by calling to_b. When lost',
  );
  expect(tools.map(({ name }) => name)).toEqual(['wish', 'to_b', 'handoff_to_agent']);
});

test.each([
  ['a named tool', call('to_b'), {}, 'AB'],
  ['the generic tool along an edge', generic('B'), {}, 'AB'],
  ['the generic tool off the edges', generic('C'), {}, 'AA'],
  [
    'the generic tool where it is enabled',
    generic('C'),
    { generic_handoff: { enabled: true } },
    'AC',
  ],
  [
    'the generic tool to a target that is not allowed',
    generic('C'),
    { generic_handoff: { enabled: true, allowed_targets: ['B'] } },
    'AA',
  ],
  ["a tool's own result", call('wish', { target_agent: 'C' }), {}, 'AC'],
  ['a trigger that the agent lacks', call('to_c'), {}, 'AA'],
  [
    'a trigger that the scenario adds',
    call('to_c'),
    { agent_overrides: { A: { add_tools: ['to_c'] } } },
    'AC',
  ],
])('%s', async (_way, asked, scenario, speakers) => {
  expect((await play([step(asked)], { scenario })).speakers).toBe(speakers);
});

test.each([generic('Nobody'), call('wish', { target_agent: 'Nobody' })])(
  'a target outside the scenario is an error that the model is told of',
  async (asked) => {
    const { requests, speakers } = await play([step(asked)]);
    expect(speakers).toBe('AA');
    expect(JSON.parse(requests[1].messages.at(-1).content).error.message).toMatch(
      /^There is no agent "Nobody" in this scenario. You can hand over to: B/,
    );
  },
);

test('a target greets, the second time with its return greeting, and not after a silent handoff', async () => {
  const there = [step(call('to_b')), step(call('to_a'))];
  expect((await play(there)).greetings).toEqual([undefined, 'B here', 'Back']);
  const handoffs = EDGES.map((edge) => ({ ...edge, type: 'discrete' }));
  expect((await play(there, { scenario: { handoffs } })).greetings).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  const forced = call('wish', { target_agent: 'B', session_overrides: { greeting: 'Forced' } });
  expect((await play([step(forced)], { scenario: { handoffs } })).greetings[1]).toBe('Forced');
});

test('ping-pong is stopped, and the agent that has the word answers', async () => {
  const { speakers, results, ending } = await play(
    ['to_b', 'to_a', 'to_b'].map((name) => step(call(name))),
  );
  expect(speakers).toBe('ABAA');
  expect(results[2].content).toContain('back and forth');
  expect(ending.kind).toBe('answered');
});

test("of two handoffs in a reply the first counts, and no call beside them gets the target's tools", async () => {
  const { speakers, results } = await play([
    step(call('wish', { target_agent: 'B' }), call('wish', { target_agent: 'C' }), call('of_b')),
  ]);
  expect(speakers).toBe('AB');
  expect(results.map(({ failure }) => failure?.kind)).toEqual([undefined, 'error', 'unknown-tool']);
});

test('a policy denies a handoff, however it is asked for', async () => {
  const policies = [deny({ field: 'to_agent', equals: 'B' }, { applies_to: ['handoff'] })];
  const { speakers, results } = await play(
    [call('to_b'), generic('B'), call('wish', { target_agent: 'B' })].map((one) => step(one)),
    { policies },
  );
  expect(speakers).toBe('AAAA');
  expect(results.map(({ failure }) => failure.kind)).toEqual(['denied', 'denied', 'denied']);
});

test.each([
  ['shared', true, 'Be B Why 7315'],
  ['not shared', false, 'Be B Why\n'],
])('context that is %s', async (_how, share_context, prompt) => {
  const scenario = { handoffs: [{ ...EDGES[0], share_context }, EDGES[1]] };
  const { requests } = await play([step(generic('B', { context: { pin: '7315' } }))], { scenario });
  expect(requests[1].messages[0].content).toContain(prompt);
  expect(requests[1].messages.at(-1).content.includes('7315')).toBe(share_context);
});

test("what a policy redacts from a handoff reaches neither the target's prompt nor the result", async () => {
  const policies = [
    rule('redact', {
      applies_to: ['handoff'],
      redactions: [replacing('arguments.context.pin', '\\d+')],
    }),
  ];
  const { requests } = await play([step(generic('B', { context: { pin: '7315' } }))], { policies });
  expect(requests[1].messages[0].content).toContain('Be B Why #');
  expect(requests[1].messages.at(-1).content).not.toContain('7315');
});

test('a prompt that cannot be rendered ends the turn, and nothing is sent', async () => {
  const { requests, ending } = await play([], { agents: [{ name: 'A', prompt: '{% if %}' }] });
  expect(requests).toEqual([]);
  expect(ending.failure.message).toMatch(/^The prompt of A cannot be rendered/);
});

test('outside a scenario, a result that asks for a handoff is only a result', async () => {
  const { results } = await createTestRuntime(TOOLS).turn({
    replies: [step(call('wish', { target_agent: 'B' })), say('Done')],
  });
  expect(results[0].content).toBe('{"handoff":true,"target_agent":"B"}');
  expect(results[0].handoff).toBeUndefined();
});

test.each([
  ['guessed', 'Go', ['failed-calls'], [true, true, false, false]],
  ['was given', 'Open hay.csv', [], [true, true, true]],
])(
  'in the mode auto, a handoff after a failed call with a value that the model %s',
  async (_how, message, retried, areNative) => {
    const open = tool('open', 'throw new Error("There is no " + args.file)');
    const handoff = step(call('to_b', { reason: 'Why' }));
    const guidedHandoff = say('{"calls":[{"name":"to_b","arguments":{"reason":"Why"}}]}');
    const { path, requests } = await createTestRuntime([open, TOOLS[1]]).turn({
      message,
      agents: [{ name: 'A', tools: ['open'] }, AGENTS[1]],
      scenario: { name: 'desk', handoffs: EDGES },
      replies: [
        step(call('open', { file: 'hay.csv' })),
        handoff,
        ...retried.map(() => guidedHandoff),
        say('{"answer":"Done"}'),
      ],
      callModeOf: () => 'auto',
    });
    expect(path.flatMap((reply) => reply.retried ?? [])).toEqual(retried);
    // Once A has needed guided calls, B starts with them.
    expect(path.at(-1).agent).toBe('B');
    expect(requests.map(({ tools }) => tools.length > 0)).toEqual(areNative);
  },
);
