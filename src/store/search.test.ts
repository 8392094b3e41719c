import { expect, test } from 'vitest';
import { line } from '../agent/turn.fixture';
import { searchChats } from './search';
import { CHAT, newStore } from './store.fixture';

const store = await newStore();
await store.add({
  tools: [],
  policies: [],
  chats: [
    ['Hay', { role: 'user', content: 'Crème brûlée for 2 (a+b)' }],
    [
      'Oats',
      {
        role: 'assistant',
        thinking: '明日は雨です',
        calls: [{ id: 'a', name: 'tide', arguments: { at: 'Saltby' } }],
      },
    ],
    ['Crème', { role: 'user', attachments: [{ name: 'a.txt', text: 'gate code' }] }],
  ].map(([title, message], at) => ({
    chat: { ...CHAT, id: title, title, updatedAt: at },
    messages: line(message),
  })),
});

async function found(query) {
  const hits = [];
  for await (const { chat, excerpt } of searchChats(store, query, new AbortController().signal))
    hits.push(`${chat.id}:${excerpt?.[1] ?? ''}`);
  return hits;
}

test.each([
  ['CREME', ['Crème:', 'Hay:Crème']],
  ['rûl for', ['Hay:rûl']],
  ['"for brulee"', []],
  ['"gate code"', ['Crème:gate code']],
  ['(a+b', ['Hay:(a+b']],
  ['雨', ['Oats:雨']],
  ['saltby', ['Oats:Saltby']],
  ['.*', []],
  [' " ', []],
])('%s finds %j', async (query, hits) => expect(await found(query)).toEqual(hits));
