import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  gptChat,
  gptSays,
  HOLLAMA,
  PNG,
  serializeExport,
  TOOL_LOOPS,
} from '../exchange/chats/exports.fixture';
import { EMPTY_BUNDLE } from '../exchange/paddock/bundle';
import { writeFile } from '../exchange/paddock/write';
import { readFile } from '../exchange/read';
import { buildBundle } from '../workbench/sharing/export';
import { reviewImport, storeImport } from './import';
import { CHAT, newStore } from './store.fixture';

const DEFAULT_CHOICES = { switches: 'off', mapping: {} };
const SLOW = 120_000;
const read = (text) => readFile(new Blob([text]));
const add = (store, bundle, rest) => storeImport({ store, bundle, ...rest }, DEFAULT_CHOICES);
const foreign = async (...chats) => (await read(JSON.stringify(chats))).value;

async function exported(store) {
  const chats = (await store.allChats()).toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const whole = chats.map(async (chat) => ({ chat, messages: await store.messages(chat.id) }));
  const everything = { ...(await store.library()), chats: await Promise.all(whole) };
  return writeFile(await buildBundle(everything, store.blobStore));
}

describe('export, import and export again', () => {
  const text = fc.string({ unit: 'binary' });
  const name = fc.stringMatching(/^[a-z]{1,3}$/);
  const time = fc.integer({ min: 0, max: 2e12 });
  const object = fc.dictionary(
    fc.string().map((key) => `x-${key}`),
    fc.jsonValue({ maxDepth: 2 }),
    { maxKeys: 2 },
  );
  const some = (item) => fc.array(item, { maxLength: 3 });
  const named = (item, selector) => fc.uniqueArray(item, { selector, maxLength: 3 });
  const attachment = fc.oneof(
    fc.record({ name: text, text }),
    fc.constant({ name: 'a', mediaType: 'image/png', data: PNG }),
  );
  const body = fc.oneof(
    fc.record({ role: fc.constant('user'), attachments: some(attachment) }),
    fc.record({ role: fc.constant('system') }),
    fc.record({ role: fc.constant('tool'), callId: name, name, durationMs: time }),
    fc.record({
      role: fc.constant('assistant'),
      thinking: text,
      calls: some(fc.record({ id: name, name, arguments: object })),
      ending: fc.record({ kind: fc.constantFrom('answered', 'stopped') }),
    }),
  );
  const messages = fc.array(fc.tuple(fc.nat(), text, body, object)).map((all) =>
    all.map(([pick, content, body, unknown], index) => ({
      id: `i${index}`,
      parent: pick % (index + 1) === index ? null : `i${pick % (index + 1)}`,
      content,
      ...body,
      ...unknown,
    })),
  );
  const data = fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('base64'));
  const conversation = fc
    .record({
      id: name,
      title: text,
      createdAt: time,
      updatedAt: time,
      leaf: fc.nat(),
      settings: fc.record({ system: text, options: object }, { requiredKeys: [] }),
      messages,
      files: named(fc.record({ name, data }), (file) => file.name),
      extra: object,
    })
    .map((item) => ({
      ...item,
      leaf: item.messages[item.leaf % item.messages.length]?.id ?? null,
    }));
  const policy = fc
    .record({ id: name, reason: text })
    .map((item) => ({ ...item, action: 'deny', condition: { always: true } }));
  const bundle = fc.record({
    tools: named(
      fc.record({ name, description: text, parameters: object, source: text }),
      (item) => item.name,
    ),
    policies: named(policy, (item) => item.id),
    agents: named(fc.record({ name, prompt: text }), (item) => item.name),
    scenarios: named(fc.record({ name, agents: some(name) }), (item) => item.name),
    conversations: named(conversation, (item) => item.id),
    extra: object,
  });

  test('change nothing, and a second import adds nothing', { timeout: SLOW }, async () => {
    const property = fc.asyncProperty(bundle, async (bundle) => {
      const [mine, theirs] = [await newStore(), await newStore()];
      await add(mine, bundle);
      const file = await exported(mine);
      const { conversations } = JSON.parse(file);
      for (const { id, messages } of JSON.parse(writeFile(bundle)).conversations)
        expect(conversations.find((item) => item.id === id).messages).toEqual(messages);
      for (const store of [theirs, theirs, mine]) {
        await add(store, (await read(file)).value);
        expect(await exported(store)).toBe(file);
      }
    });
    await fc.assert(property);
  });
});

describe('a mutated file', () => {
  const PADDOCK = {
    format: 'paddock',
    version: 1,
    tools: [{ name: 'a', source: '', program: { name: 'a.wasm', data: PNG } }],
    policies: [{ id: 'p', action: 'deny', condition: { always: true } }],
    agents: [{ name: 'A', tools: ['a'] }],
    conversations: ['a', 'b'].map((id) => ({
      id,
      updatedAt: 1,
      files: [{ name: 'f', data: PNG }],
      messages: [
        { id: 'u', role: 'user', content: id },
        { parent: 'u', role: 'assistant', content: '', calls: [{ id, name: 'a', arguments: {} }] },
      ],
    })),
  };
  const FILES = { ...TOOL_LOOPS, 'hollama.json': HOLLAMA, 'paddock.json': PADDOCK };

  const listProperties = (value) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[value, key], ...listProperties(value[key])])
      : [];
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, '', -1, 1e300, 'u', 'a', 'n2', 'tool', '__proto__', [null], {}),
  );
  /** Values are replaced, and in some files a stretch of the text as well. */
  const mutated = (name, file) =>
    fc
      .tuple(
        fc.array(fc.tuple(fc.nat(), odd), { maxLength: 4 }),
        fc.option(fc.tuple(fc.nat(), fc.nat(40), fc.string({ maxLength: 3 })), { freq: 2 }),
      )
      .map(([changes, cut]) => {
        const copy = structuredClone(file);
        const places = listProperties(copy);
        for (const [pick, value] of changes) {
          const [parent, key] = places[pick % places.length];
          parent[key] = value;
        }
        const text = serializeExport(name, copy);
        const index = cut && cut[0] % text.length;
        return cut ? text.slice(0, index) + cut[2] + text.slice(index + cut[1]) : text;
      });

  test.each(Object.entries(FILES))(
    '%s is refused, or is valid as a Paddock file and stored whole',
    { timeout: SLOW },
    async (name, file) => {
      const outcomes = new Set();
      const property = fc.asyncProperty(mutated(name, file), async (text) => {
        const result = await read(text);
        outcomes.add(result.ok);
        if (!result.ok) return void expect(result.message).toMatch(/\w/);
        const written = writeFile(result.value);
        const again = await read(written);
        expect(again.message).toBeUndefined();
        expect(JSON.parse(writeFile(again.value))).toEqual(JSON.parse(written));

        const store = await newStore();
        await add(store, result.value);
        const texts = (chats) => new Set(chats.map(({ messages }) => JSON.stringify(messages)));
        const stored = JSON.parse(await exported(store));
        expect(texts(stored.conversations)).toEqual(texts(result.value.conversations));
        expect(stored.tools).toHaveLength(result.value.tools.length);
      });
      await fc.assert(property);
      expect(outcomes).toEqual(new Set([true, false]));
    },
  );
});

describe('nothing is stored', () => {
  const long = Array.from({ length: 1200 }, (_, index) => ({ id: `${index}`, parent: null }));
  const bundle = {
    ...EMPTY_BUNDLE,
    tools: [{ name: 'a' }],
    conversations: ['a', 'b'].map((id) => ({ id, title: id, messages: long, extra: {} })),
  };

  test.each(['comparing', 'storing'])('if it is cancelled while %s', async (when) => {
    const store = await newStore();
    const cancelling = new AbortController();
    const onProgress = ({ stage, done }) => stage === when && done >= 0.5 && cancelling.abort();
    await expect(add(store, bundle, { signal: cancelling.signal, onProgress })).rejects.toThrow();
    expect([await exported(store), await store.records('a')]).toEqual([
      writeFile(EMPTY_BUNDLE),
      [],
    ]);
  });

  test('if the id of a chat has been taken meanwhile', async () => {
    const store = await newStore();
    await store.add({ chats: [{ chat: CHAT, messages: [] }] });
    const chats = ['other', CHAT.id].map((id) => ({
      chat: { ...CHAT, id, title: '' },
      messages: [],
    }));
    await expect(store.add({ chats })).rejects.toThrow();
    expect(await store.allChats()).toEqual([CHAT]);
  });
});

test('a later export adds what is new, and a chat that has grown goes beside the first', async () => {
  const chat = (id, ...texts) => ({
    id,
    ...gptChat(id, ...texts.map((item) => gptSays('user', item))),
  });
  const store = await newStore();
  await add(store, await foreign(chat('same', 'a'), chat('grown', 'a')));
  const later = await foreign(chat('same', 'a'), chat('grown', 'a', 'b'), chat('new', 'a'));
  const listStatuses = async () =>
    (await reviewImport({ store, bundle: later })).value.listed.map((item) => item.status);

  expect(await listStatuses()).toEqual(['name-taken', 'new', 'same']);
  expect(await store.messages(await add(store, later))).toHaveLength(2);
  expect(await store.messages('chatgpt-grown')).toHaveLength(1);
  expect(await listStatuses()).toEqual(['same', 'same', 'same']);
});
