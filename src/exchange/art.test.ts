import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { line } from '../agent/turn.fixture';
import { hasShared, SHARED } from '../policy/guard.fixture';
import { sandbox } from '../sandbox/sandbox.fixture';
import { listHandoffOptions } from '../scenarios/handoffs';
import { renderTemplates } from '../scenarios/templates';
import { writeFile } from './paddock/write';
import { readFile, readFolder } from './read';

const buildFolder = (files) =>
  Object.entries(files).map(([webkitRelativePath, text]) =>
    Object.assign(new Blob([text]), { webkitRelativePath }),
  );
const read = async (files) => (await readFolder(buildFolder(files))).value;

test('an agent is laid over the defaults, with its prompt from the file beside it', async () => {
  const { agents } = await read({
    'x/_defaults.yaml':
      'voice: {name: Ava, rate: "+1%"}\nmodel: {deployment_id: gpt-4o, top_p: 0.9}\ntemplate_vars: {a: 1}',
    'x/desk/agent.yaml':
      'agent: {name: Desk, greeting: Hi}\nvoice: {rate: "-4%"}\nmodel: {max_tokens: 50}\nprompts: {path: p.jinja}\nhandoff: {trigger: to_desk}\nodd: 1',
    'x/desk/p.jinja': 'Be {{ a }}',
  });
  expect(agents).toEqual([
    {
      name: 'Desk',
      greeting: 'Hi',
      prompt: 'Be {{ a }}',
      trigger: 'to_desk',
      odd: 1,
      voice: { name: 'Ava', rate: '-4%' },
      options: { top_p: 0.9, num_predict: 50 },
      default_vars: { a: 1 },
      cascade_model: { deployment_id: 'gpt-4o', top_p: 0.9, max_tokens: 50 },
    },
  ]);
});

test("a scenario is read in the documented form, and with the other names of an edge's fields", async () => {
  const { scenarios } = await read({
    'shop/scenario.yaml':
      'agent_overrides: {A: {add_tools: [t]}}\nhandoffs: [{from: A, to: B, tool_name: t, condition: When, greet_on_switch: false}]',
  });
  expect(scenarios).toEqual([
    {
      name: 'shop',
      agent_overrides: { A: { add_tools: ['t'] } },
      handoffs: [{ from: 'A', to: 'B', tool: 't', handoff_condition: 'When', type: 'discrete' }],
    },
  ]);
});

test('an invalid file is left out and named, and the others are read', async () => {
  const { agents, notes } = await read({
    'a/agent.yaml': 'greeting: Hi',
    'b/agent.yaml': 'tools: 5',
    'c/agent.yaml': 'a: [',
    'ci.yaml': 'jobs: 1',
  });
  expect(agents).toEqual([{ name: 'a', greeting: 'Hi' }]);
  expect(notes.toSorted()).toEqual([
    'b/agent.yaml is left out: tools must be a list, but is 5.',
    expect.stringMatching(/^c.agent.yaml is left out: /),
    'ci.yaml is left out: it is neither an agent nor a scenario.',
  ]);
});

test("a prompt file's line endings make no difference", async () => {
  const { agents } = await read({ 'a/agent.yaml': 'prompt: p.md', 'a/p.md': 'One\r\nTwo' });
  expect(agents[0].prompt).toBe('One\nTwo');
});

test('one file of an agent is read under any name, and an empty ZIP is refused', async () => {
  const { value } = await readFile(new File(['name: A\ngreeting: Hi'], 'a.txt'));
  expect(value.agents).toEqual([{ name: 'A', greeting: 'Hi' }]);
  expect((await readFile(new File([zipSync({})], 'a.zip'))).message).toContain('holds no agent');
});

describe.skipIf(!hasShared)("ART's own files", () => {
  const root = fileURLToPath(new URL('data/scenarios/', SHARED));
  const paths = hasShared
    ? readdirSync(root, { recursive: true }).filter((path) => path.endsWith('.yaml'))
    : [];
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(root + path)]));
  const named = (pattern) =>
    paths.filter((path) => pattern.test(path)).map((path) => parse(String(files[path])));

  test('give the same from a folder, from a ZIP, and after an export', async () => {
    const bundle = await read(files);
    expect([bundle.agents.length, bundle.scenarios.length]).toEqual([7, 3]);
    expect((await readFile(new Blob([zipSync(files)]))).value).toEqual(bundle);
    const { agents, scenarios } = (await readFile(new Blob([writeFile(bundle)]))).value;
    expect([agents, scenarios]).toEqual([bundle.agents, bundle.scenarios]);
  });

  test.each(['banking', 'insurance', 'default'])(
    '%s has the agents and edges of its file, and every greeting renders',
    async (name) => {
      const bundle = await read(files);
      const scenario = bundle.scenarios.find((item) => item.name === name);
      const theirs = named(/^scenariostore/).find((item) => item.name === name);
      const everyone = named(/agent.yaml$/).map((item) => item.name ?? item.agent.name);
      const agents = bundle.agents.filter((agent) => scenario.agents.includes(agent.name));
      expect(agents.map((agent) => agent.name).sort()).toEqual(
        (theirs.agents.length > 0 ? theirs.agents : everyone).toSorted(),
      );

      const troupe = { scenario, agents };
      const edges = agents.flatMap((agent) =>
        listHandoffOptions(agent, troupe).flatMap(({ edge }) => edge ?? []),
      );
      expect(new Set(edges)).toEqual(new Set(Object.values(theirs.handoffs)));

      const handoff = { from: 'X', sharesContext: true, context: { caller_name: 'Sam Sample' } };
      for (const agent of agents) {
        for (const path of [[], line({ role: 'tool', content: '', handoff })]) {
          const { greeting, return_greeting } = await renderTemplates(sandbox, agent, troupe, path);
          const filled = { ok: true, value: expect.stringMatching(/^[^{}]{10,}$/) };
          expect([agent.name, greeting, return_greeting]).toEqual([agent.name, filled, filled]);
        }
      }
    },
  );
});
