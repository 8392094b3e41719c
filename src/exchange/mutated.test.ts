import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { buildPrompt } from '../agent';
import { expectClear, mutated } from '../formats/arbitrary.fixture';
import { call, done, play, say } from '../agent/turn.fixture';
import { always, deny, replacing, rule } from '../policy/guard.fixture';
import { listHandoffOptions } from '../scenarios/handoffs';
import { writeMarkdown } from './markdown';
import { writeFile } from './paddock/write';
import { readFile } from './read';

const SET = { aps_version: '0.1.0', on_error: 'allow' };
const SERVER = { url: 'https://a.example/aps/input', headers: { a: 'b' }, timeout_ms: 9 };
const REDACT = rule('redact', { redactions: [replacing('a', 'b')], applies_to: ['input'] });
const EDGE = { from: 'A', to: 'B', tool: 't', context_vars: { a: 1 } };
const { path } = await play({
  replies: [[call('t'), done()], say('Hi')],
  tools: { t: () => 'ok' },
});

/** The files of an archive, by their paths. Chat exports are mutated in store/import.test.ts. */
const ARCHIVES = {
  'a Paddock file': {
    'a.json': {
      format: 'paddock',
      version: 1,
      policies: [REDACT],
      tools: [{ name: 't', source: '', limits: { timeMs: 1 }, tests: [{ arguments: {} }] }],
      agents: [{ name: 'A', tools: ['t'] }],
      scenarios: [{ name: 'S', agents: ['A'], handoffs: [EDGE] }],
      conversations: [{ id: 'c', title: 'T', settings: { system: 'Hi' }, messages: path }],
    },
  },
  'a set of rules': { 'a.json': { ...SET, type: 'dsl', policies: [REDACT, deny(always)] } },
  'a set with a server': { 'a.json': { ...SET, type: 'rego', source: SERVER } },
  'a set by point': {
    'a.json': {
      policy_set: { ...SET, input: [{ type: 'dsl', path: 'b/c.yaml' }, SERVER, deny(always)] },
    },
    'b/c.yaml': REDACT,
  },
  "ART's folders": {
    '_defaults.yaml': { voice: { name: 'Ava' }, model: { top_p: 1 }, template_vars: { a: 1 } },
    'a/agent.yaml': { agent: { name: 'A' }, prompts: { path: 'p.md' }, handoff: { trigger: 't' } },
    'b/agent.yaml': { name: 'B', prompt: 'Hi', tools: ['t'], cascade_model: { max_tokens: 9 } },
    's/scenario.yaml': {
      agents: ['A', 'B'],
      start_agent: 'A',
      agent_overrides: { A: { add_tools: ['t'] } },
      handoffs: [EDGE, { from_agent: 'B', to_agent: 'A', greet_on_switch: false }],
      generic_handoff: { enabled: true, allowed_targets: ['B'] },
    },
  },
};

function buildZip(files) {
  const entries = Object.entries(files).map(([name, value]) => [
    name,
    Buffer.from(JSON.stringify(value)),
  ]);
  return new Blob([zipSync(Object.fromEntries(entries), { level: 0 })]);
}

/** The archive with one of its files mutated. */
const mutatedArchives = (files) =>
  fc.oneof(
    ...Object.entries(files).map(([name, value]) =>
      mutated(value).map((changed) => ({ ...files, [name]: changed })),
    ),
  );

test.each(Object.entries(ARCHIVES))(
  '%s, mutated, is refused in clear words or can be used and exported',
  async (_name, files) => {
    expect((await readFile(buildZip(files))).message).toBeUndefined();
    await fc.assert(
      fc.asyncProperty(mutatedArchives(files), async (changed) => {
        const { ok, value, message } = await readFile(buildZip(changed));
        if (!ok) return expectClear(message);
        const { notes = [], conversations, scenarios, agents } = value;
        for (const note of notes) expectClear(note);
        for (const { messages, settings = {} } of conversations)
          expect(writeMarkdown('T', buildPrompt(messages, settings))).not.toMatch(
            /undefined|\[object /,
          );
        for (const scenario of scenarios)
          for (const agent of agents) listHandoffOptions(agent, { scenario, agents });

        const written = writeFile(value);
        const again = await readFile(new Blob([written]));
        expect(again.message).toBeUndefined();
        expect(JSON.parse(writeFile(again.value))).toEqual(JSON.parse(written));
      }),
    );
  },
);
