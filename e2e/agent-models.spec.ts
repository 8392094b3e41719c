import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

const OTHER_MODEL = { ...MODEL, name: 'horse:8b' };
const DESK = {
  tools: [tool('ping', 'return "pong"')],
  agents: [
    { name: 'First', model: MODEL.name, tools: ['ping'] },
    { name: 'Second', model: OTHER_MODEL.name },
  ],
  scenarios: [{ name: 'desk', agents: ['First', 'Second'] }],
};

test.beforeEach(({ ollama }) => ollama.configure({ models: [MODEL, OTHER_MODEL] }));

test('"Always run for this model" lasts where another agent has another model', async ({
  app,
  ollama,
}) => {
  await app.import(DESK);
  await app.button('Agent: default').click();
  await app.button('desk').click();
  const written = text('{"name": "ping", "arguments": {}}');
  ollama.reply(written, text('One'), written, text('Two'));
  await app.send('Go');
  await app.press('Always run for this model');
  await app.send('Again');
  expect(await app.articles('tool').count()).toBe(2);
});

test('a chat that the command ran with --model keeps that model in the page', async ({
  app,
  ollama,
}) => {
  ollama.reply(text('One'), text('Two'));
  const flags = ['--host', ollama.url, '--scenario', 'desk', '--model', OTHER_MODEL.name, '--json'];
  const { out } = await paddock(['run', 'Go', '--with', await saved('a.json', DESK), ...flags]);
  await app.import(JSON.parse(out));
  await app.send('Again');
  expect(ollama.requests.map(({ model }) => model)).toEqual([OTHER_MODEL.name, OTHER_MODEL.name]);
});
