import { describe, expect, test } from 'vitest';
import { line } from '../../agent/turn.fixture';
import { EMPTY_BUNDLE as NOTHING } from '../../exchange/paddock/bundle';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { enabledPolicies, enabledTools, switchInChat } from '../library/library';
import { pickModel } from '../turn/model-choice';
import { collectBackupState, planRestore } from './backup';
import { buildBundle, collectChatContents } from './export';
import { planImport, recordsToAdd } from './import';

const tool = (name, source = '') => ({ name, description: '', parameters: {}, source });
const policy = (id, action = 'deny') => ({ id, action, condition: { always: true } });
const entry = (key, definition, enabled = true) => ({ key, enabled, order: 0, definition });
const LIBRARY = {
  tools: [
    entry('a', tool('add')),
    entry('a2', tool('add', 'other'), false),
    entry('b', tool('bark'), false),
  ],
  policies: [entry('p', policy('no'))],
  agents: [],
  scenarios: [],
};
const EMPTY = () => createMemoryBlobStore();
const keysOf = (entries) => entries.map(({ key }) => key);
const bundle = (rest) => ({ ...NOTHING, ...rest });

async function imported(contents, enable, stored = {}) {
  const plan = await planImport(bundle(contents), LIBRARY, async (id) => stored[id]);
  return recordsToAdd(plan, LIBRARY, enable);
}

describe('switches', () => {
  test('a chat follows the library until it has tools of its own', () => {
    expect(keysOf(enabledTools(LIBRARY, {}))).toEqual(['a']);
    expect(keysOf(enabledTools(LIBRARY, { tools: ['b', 'deleted'] }))).toEqual(['b']);
  });

  test('a tool takes the place of one with the same name', () => {
    expect(switchInChat(LIBRARY, { tools: ['a', 'b'] }, ['a2'], true)).toEqual({
      tools: ['b', 'a2'],
    });
  });

  test('switching tools off leaves on another tool with the same name', () => {
    expect(switchInChat(LIBRARY, { tools: ['a', 'b'] }, ['a2', 'b'], false)).toEqual({
      tools: ['a'],
    });
  });

  test('a policy binds every chat that makes no exception', () => {
    expect(keysOf(enabledPolicies(LIBRARY, { policies: { other: false } }))).toEqual(['p']);
    expect(enabledPolicies(LIBRARY, switchInChat(LIBRARY, {}, ['p'], false))).toEqual([]);
  });
});

describe('an import', () => {
  test('arrives switched off, whatever the file says, and overwrites nothing', async () => {
    const { tools } = await imported(
      { tools: [{ ...tool('add', 'new'), enabled: true, key: 'a' }] },
      false,
    );
    expect(tools).toMatchObject([{ enabled: false, key: expect.not.stringMatching(/^a$/) }]);
  });

  test('that is enabled switches off a tool with the same name, but never a policy', async () => {
    const { tools, policies } = await imported(
      { tools: [tool('add', 'new')], policies: [policy('no', 'allow')] },
      true,
    );
    expect(tools.map(({ definition, enabled }) => [definition.source, enabled])).toEqual([
      ['', false],
      ['new', true],
    ]);
    expect(policies).toMatchObject([{ enabled: true, definition: { action: 'allow' } }]);
  });

  test('of what is here already adds nothing, and can still enable it', async () => {
    const contents = { tools: [tool('bark'), tool('bark')] };
    expect((await imported(contents, false)).tools).toEqual([]);
    expect((await imported(contents, true)).tools).toMatchObject([{ key: 'b', enabled: true }]);
  });

  test.each([[undefined], ['taken']])('adds a conversation with the id %s once', async (id) => {
    const messages = line({ role: 'user', content: 'Hi' });
    const contents = { conversations: [{ id, messages, extra: {} }] };
    const stored = { taken: line({ role: 'user', content: 'Mine' }) };
    const [{ chat }] = (await imported(contents, false, stored)).chats;
    expect(chat).toMatchObject({ id: expect.not.stringMatching('taken'), title: 'Hi', leaf: 'm0' });
    expect((await imported(contents, false, { ...stored, [chat.id]: messages })).chats).toEqual([]);
  });

  test('keeps unknown fields for the export, and gives them no power', async () => {
    const extra = { policies: { p: false } };
    const added = await imported(
      { conversations: [{ messages: [], extra }], extra: { author: 'x' } },
      false,
    );
    expect(keysOf(enabledPolicies(LIBRARY, added.chats[0].chat))).toEqual(['p']);
    expect(await buildBundle(added, EMPTY)).toMatchObject({
      conversations: [{ extra }],
      extra: { author: 'x' },
    });
  });
});

describe('a backup', () => {
  const chat = { id: 'c', tools: ['b'], policies: { p: false }, pinnedAt: 5 };
  const everything = { ...LIBRARY, chats: [{ chat, messages: [] }] };
  async function restoredInto(library) {
    const plan = await planImport(
      await buildBundle(everything, EMPTY),
      library,
      async () => undefined,
    );
    return planRestore(plan, library, await collectBackupState(everything, EMPTY));
  }

  test('brings back switches and pins', async () => {
    const restored = await restoredInto(NOTHING);
    const [{ chat }] = restored.chats;
    expect(restored.tools.map(({ enabled }) => enabled)).toEqual([true, false, false]);
    expect([
      enabledTools(restored, chat)[0].definition.name,
      enabledPolicies(restored, chat),
      chat.pinnedAt,
    ]).toEqual(['bark', [], 5]);
  });

  test('lifts no policy that is here already', async () => {
    const [{ chat }] = (await restoredInto(LIBRARY)).chats;
    expect(keysOf(enabledPolicies(LIBRARY, chat))).toEqual(['p']);
  });
});

test('an export holds the tools that are on or were called, and no switch', async () => {
  const chat = { id: 'c', settings: {}, tools: ['a'], policies: { p: false } };
  const { tools, policies, conversations } = await buildBundle(
    collectChatContents(chat, line({ role: 'tool', name: 'bark' }), LIBRARY),
    EMPTY,
  );
  expect([tools, policies]).toEqual([[tool('add'), tool('bark')], []]);
  expect(conversations[0]).not.toHaveProperty('tools');
});

test.each([
  [undefined, {}, 'able:latest'],
  [undefined, { last: 'plain' }, 'plain'],
  ['ABLE', { last: 'plain' }, 'able:latest'],
  ['gone', {}, 'gone'],
])('a chat that names %s, with %j, gets %s', (named, preferences, name) => {
  const models = [
    { name: 'far:cloud', cloud: true, capabilities: ['tools'] },
    { name: 'plain', capabilities: [] },
    { name: 'able:latest', capabilities: ['tools'] },
  ];
  expect(pickModel(named, models, preferences).name).toBe(name);
});

test('a model that can only embed is not the default', () => {
  const models = [
    { name: 'embed', capabilities: ['embedding'] },
    { name: 'plain', capabilities: ['completion'] },
  ];
  expect(pickModel(undefined, models, {}).name).toBe('plain');
});
