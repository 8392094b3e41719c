import { expect, test } from 'vitest';
import { line } from '../agent/turn.fixture';
import { sandbox } from '../sandbox/sandbox.fixture';
import { createAgentFromSettings, withAgentRenamed } from './scenario';
import { renderTemplates } from './templates';
import { listScenarioWarnings } from './warnings';

const renderPrompt = async (agent, scenario, history = []) =>
  (await renderTemplates(sandbox, agent, scenario && { scenario, agents: [agent] }, history)).prompt
    .value;

test('each source of variables outranks those before it', async () => {
  const from = (first, source) =>
    Object.fromEntries([...'abcdef'].slice(first).map((name) => [name, source]));
  const agent = {
    name: 'A',
    prompt: '{{ [a, b, c, d, e, f] | join(" ") }}',
    default_vars: from(1, 'defaults'),
    template_vars: from(4, 'agent'),
  };
  const scenario = {
    template_vars: from(2, 'scenario'),
    agent_defaults: from(3, 'all'),
    agent_overrides: { A: { template_vars: from(5, 'one') } },
  };
  const history = line({
    role: 'tool',
    handoff: { from: 'B', to: 'A', sharesContext: true, context: from(0, 'model') },
  });
  expect(await renderPrompt(agent, scenario, history)).toBe(
    'model defaults scenario all agent one',
  );
});

test.each([
  [true, 'B: Lost / 7 / Help'],
  [false, 'B: Lost /  /'],
])('with share_context %s the target is told "%s"', async (sharesContext, prompt) => {
  const agent = {
    name: 'A',
    prompt:
      '{{ previous_agent }}: {{ handoff_reason }} / {{ client_id }} / {{ user_last_utterance }}',
  };
  const handoff = { from: 'B', to: 'A', summary: 'Lost', context: { client_id: 7 }, sharesContext };
  expect(
    await renderPrompt(
      agent,
      {},
      line({ role: 'user', content: 'Help' }, { role: 'tool', content: '', handoff }),
    ),
  ).toBe(prompt);
});

test('a scenario replaces greetings, for all and then for one', async () => {
  const scenario = {
    agent_defaults: { greeting: 'All', return_greeting: 'Back' },
    agent_overrides: { A: { greeting: 'I am {{ agent_name }}' } },
  };
  const agent = { name: 'A', greeting: 'Own' };
  expect(await renderTemplates(sandbox, agent, { scenario, agents: [agent] }, [])).toMatchObject({
    greeting: { value: 'I am A' },
    return_greeting: { value: 'Back' },
  });
});

test("a chat's prompt that looks like Jinja is the same text as an agent's", async () => {
  const system = 'Write {{ a }}, {% b %} and {# c #} as {{{d}}}.';
  expect(await renderPrompt(createAgentFromSettings('A', { system }, []))).toBe(system);
});

test('a scenario follows a new name everywhere', () => {
  const naming = (name) => ({
    agents: [name, 'B'],
    start_agent: name,
    handoffs: [
      { from: name, to: 'B' },
      { from: 'B', to: name },
    ],
    agent_overrides: { [name]: {} },
    generic_handoff: { allowed_targets: [name] },
  });
  expect(withAgentRenamed(naming('A'), 'A', 'Z')).toEqual(naming('Z'));
});

test('a scenario is warned of names that lead nowhere', () => {
  const scenario = {
    agents: ['A', 'B', 'Off'],
    start_agent: 'Off',
    handoffs: [{ from: 'A', to: 'Typo' }],
  };
  expect(listScenarioWarnings({ scenario, agents: [{ name: 'A' }, { name: 'B' }] })).toEqual([
    'No agent named Off is switched on, so it is left out.',
    "Typo is named here, but is not one of the scenario's agents.",
    'The start agent Off takes no part, so A starts.',
    "Only a tool's own handoff can reach B.",
  ]);
});
