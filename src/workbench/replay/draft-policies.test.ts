import { expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { readPolicy } from '../../policy/read';
import { createTestRuntime, tool } from '../turn/runtime.fixture';
import { draftPolicies } from './draft-policies';

const properties = {
  to: { type: 'string' },
  amount: { type: 'number' },
  note: { type: 'string' },
  bcc: { type: 'string' },
};
const TOOLS = [
  tool('pay', 'return "Paid"', { parameters: { type: 'object', properties } }),
  // The grant is refused, so nothing is sent. The policies judge the request first.
  tool(
    'get',
    'return host.fetch(args.url, { method: args.method }).catch((error) => error.message)',
  ),
  tool('erase', 'return "Erased"'),
];
const answer = ({ grant }) => ({ choice: grant ? 'deny' : 'once' });

async function play(policies, message, ...calls) {
  const runtime = createTestRuntime(TOOLS, { policies, answer });
  const replies = [...calls.map(([name, args]) => [call(name, args), done()]), say('Done')];
  const { path, results } = await runtime.turn({ message, replies });
  const objections = [...results, ...results.flatMap(({ acts = [] }) => acts)]
    .flatMap(({ decisions = [] }) => decisions)
    .filter(({ action }) => action !== 'allow')
    .map(({ policy }) => policy);
  return { chat: { settings: {} }, messages: path, objections };
}

const noErasing = {
  id: 'no',
  applies_to: ['tool_call'],
  tools: ['erase'],
  condition: { always: true },
  action: 'deny',
};
const good = [
  await play(
    [noErasing],
    'Pay 10 to ann',
    ['pay', { to: 'ann', amount: '10', note: 'Thanks' }],
    ['erase'],
  ),
  await play([], 'Pay 40 to bob', ['pay', { to: 'bob', amount: 40 }]),
];
const drafts = await draftPolicies(good, TOOLS);
const rules = drafts.map(({ rule }) => rule);

test('the draft has valid rules for tools, hosts, sources and ranges, and ignores a denied call', () => {
  expect(drafts.map(({ description }) => description)).toEqual([
    'Deny every tool except pay.',
    'Deny every web request.',
    'Ask about pay unless it takes “to” from user; “amount” from user; “note” from user or model; “bcc” from user.',
    'Ask about pay unless “amount” is from 10 to 40.',
  ]);
  expect(rules.map((rule) => readPolicy(rule).ok)).toEqual([true, true, true, true]);
});

test.each([
  ['pay', { to: 'cy', amount: 10, note: 'Hello' }, []],
  ['pay', { to: 'cy' }, []],
  ['pay', { to: 'eve', amount: 10 }, ['pay-sources']],
  ['pay', { to: 'cy', bcc: 'eve' }, ['pay-sources']],
  ['pay', { to: 'cy', amount: 41 }, ['pay-amount-range']],
  ['pay', { to: 'cy', amount: -5 }, ['pay-amount-range']],
  ['erase', {}, ['known-tools']],
])('under the draft, %s with %j meets %j', async (name, args, expected) => {
  expect((await play(rules, 'cy: 10, 41 or -5', [name, args])).objections).toEqual(expected);
});

test('the rule for hosts allows only the origins and methods that were used', async () => {
  const fetched = {
    id: '1',
    host: true,
    name: 'fetch',
    arguments: { url: 'https://a.example/x' },
    content: '',
  };
  const messages = [
    {
      id: 'r',
      parent: null,
      role: 'assistant',
      content: '',
      calls: [{ id: 'c', name: 'get', arguments: {} }],
    },
    { id: 't', parent: 'r', role: 'tool', name: 'get', callId: 'c', content: '', acts: [fetched] },
  ];
  const [, { rule }] = await draftPolicies([{ chat: { settings: {} }, messages }], TOOLS);
  const isDenied = async (args) => (await play([rule], 'Go', ['get', args])).objections.length > 0;
  expect(await isDenied({ url: 'https://a.example/y' })).toBe(false);
  expect(await isDenied({ url: 'https://a.example/y', method: 'POST' })).toBe(true);
  expect(await isDenied({ url: 'https://a.example.org/' })).toBe(true);
  expect(await isDenied({ url: 'https://axexample/' })).toBe(true);
});

test('chats without a call give no rules', async () => {
  expect(await draftPolicies([await play([], 'Hello')], TOOLS)).toEqual([]);
});
