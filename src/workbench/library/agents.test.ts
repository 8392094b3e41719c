import { expect, test } from 'vitest';
import { EMPTY_BUNDLE } from '../../exchange/paddock/bundle';
import { findMissingReferences, withMapping } from '../sharing/missing-references';
import { policiesForAgent, selectAgents, toolsForAgent } from './agents';

const entry = (key, definition, enabled = true) => ({ key, enabled, definition });
const keysOf = (entries) => entries.map(({ key }) => key);
const LIBRARY = {
  tools: [
    entry('on', { name: 'on' }),
    entry('off', { name: 'off' }, false),
    entry('imported', { name: 'off' }, false),
    entry('tagged', { name: 'tagged', tags: ['t'] }, false),
  ],
  policies: [entry('p', { id: 'p' }), entry('q', { id: 'q' }, false)],
  agents: [
    entry('a', { name: 'A' }),
    entry('b', { name: 'B', trigger: 'to_b' }),
    entry('c', { name: 'C' }, false),
  ],
  scenarios: [entry('s', { name: 's', start_agent: 'B' }), entry('t', { name: 't' }, false)],
};

test.each([
  [{}, ['on']],
  [{ tools: [] }, []],
  [{ tools: ['off', 'gone'] }, ['off']],
  [{ tools: ['tagged', 'on'], tool_tags: ['t'] }, ['tagged', 'on']],
])('an agent with %j has the tools %j', (agent, keys) => {
  expect(keysOf(toolsForAgent(LIBRARY, {}, agent))).toEqual(keys);
});

test("an agent's policies come on top of the chat's, and a missing one blocks it", () => {
  expect(keysOf(policiesForAgent(LIBRARY, {}, { policies: ['q'] }).value)).toEqual(['p', 'q']);
  expect(
    keysOf(policiesForAgent(LIBRARY, { policies: { p: false } }, { policies: ['p'] }).value),
  ).toEqual(['p']);
  expect(policiesForAgent(LIBRARY, {}, { name: 'A', policies: ['gone'] }).message).toBe(
    'A needs the policy gone, which is not in the library.',
  );
});

test('only what is switched on can be chosen, but a chat keeps what it has used', () => {
  expect(keysOf(selectAgents(LIBRARY, { settings: { scenario: 's' } }).value.agents)).toEqual([
    'b',
    'a',
  ]);
  expect(selectAgents(LIBRARY, { settings: { scenario: 't' } }).ok).toBe(false);
  const kept = selectAgents(LIBRARY, { settings: { scenario: 'its old name' }, cast: ['t', 'c'] });
  expect([kept.value.scenario.key, keysOf(kept.value.agents)]).toEqual(['t', ['a', 'b', 'c']]);
});

test('what an agent names and is not here is listed, and can be mapped', () => {
  const agent = {
    name: 'N',
    tools: ['on', 'far', 'to_b', 'handoff_to_agent'],
    policies: ['p', 'r'],
    prompts: { path: 'p.jinja' },
    cascade_model: { deployment_id: 'gpt-4o' },
  };
  const bundle = { ...EMPTY_BUNDLE, agents: [agent] };
  const names = (bundle) =>
    findMissingReferences(bundle, LIBRARY, [{ name: 'pony' }]).map(
      ({ kind, name }) => `${kind} ${name}`,
    );
  expect(names(bundle)).toEqual(['tool far', 'policy r', 'model gpt-4o', 'prompt N']);
  expect(
    names(
      withMapping(bundle, { 'tool far': 'off', 'model gpt-4o': 'pony', 'prompt N': 'Be brief' }),
    ),
  ).toEqual(['policy r']);
});
