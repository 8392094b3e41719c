import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ADD, CLERK } from './setup/api';
import { paddock as command, saved } from './setup/command';
import { callTo, gate, text } from './setup/ollama';
import { test as base, expect } from './setup/test';

const ASK = {
  id: 'ask-first',
  applies_to: ['tool_call'],
  action: 'ask',
  condition: { always: true },
};

const test = base.extend({
  async paddock({ ollama }, use) {
    const { load } = await import(
      pathToFileURL(path.join(process.env.PACKAGE_FOLDER, 'bundle/library.js')).href
    );
    const file = await saved('shop.json', { tools: [ADD], agents: [CLERK], policies: [ASK] });
    const loaded = await load(file, { host: ollama.url });
    await use({ ...loaded, load });
    await loaded.close();
  },
});

test('a chat reports events, asks for approvals, remembers its turns, and exports a file that replays', async ({
  paddock,
  ollama,
}) => {
  const chat = paddock.chat('Clerk');
  const [events, asked] = [[], []];
  const onEvent = (event) => events.push(event);
  ollama.reply(callTo('add', { a: 2, b: 3 }), text('5'), callTo('add', { a: 1, b: 1 }), text('No'));
  const result = await chat.send('Sum', { onEvent, approve: (request) => asked.push(request) > 0 });
  expect(result).toEqual({ text: '5', ending: 'answered', simulated: true });
  expect(asked).toMatchObject([{ policies: ['ask-first'], arguments: { a: 2, b: 3 } }]);
  await chat.send('Again', { onEvent });
  expect(events).toMatchObject([
    { type: 'call', name: 'add', arguments: { a: 2, b: 3 }, result: '5' },
    { type: 'text', text: '5' },
    { type: 'call', error: 'denied' },
    { type: 'text', text: 'No' },
  ]);
  expect(ollama.requests[2].messages[1].content).toBe('Sum');
  expect(await command(['replay', await saved('chat.json', await chat.export())])).toMatchObject({
    code: 0,
  });
});

test('a turn stops on its signal, even while an approval is open, and on an error in a callback', async ({
  paddock,
  ollama,
}) => {
  const chat = paddock.chat();
  const stop = new AbortController();
  ollama.reply(callTo('add'), [text('Hello'), gate()]);
  const turn = chat.send('Sum', {
    signal: stop.signal,
    approve: () => (stop.abort(), gate().wait),
  });
  await expect(chat.send('Too soon')).rejects.toThrow('already running');
  expect((await turn).ending).toBe('stopped');
  await expect(chat.send('Hi', { onEvent: () => JSON.parse('{') })).rejects.toThrow(SyntaxError);
});

test('bad input is an error that names the cause', async ({ paddock, ollama }) => {
  expect(() => paddock.chat('Nobody')).toThrow('Available agents: Clerk');
  await expect(paddock.load('missing.json', { host: ollama.url })).rejects.toThrow('no such file');
  await paddock.close();
  await expect(paddock.chat().send('Hi')).rejects.toThrow('closed');
});
