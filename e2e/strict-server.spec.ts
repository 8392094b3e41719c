import { listen } from '../src/simulator/listen';
import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { expect, test } from './setup/test';

const reply = (content, finish_reason = 'stop') =>
  Response.json({ choices: [{ message: { content }, finish_reason }] });
const refuse = (error) => Response.json({ error }, { status: 400 });

/** Runs one turn of the command against a server with OpenAI's API. */
async function runAgainst(answer, ...flags) {
  const server = await listen(async (request) =>
    request.method === 'GET'
      ? Response.json({ data: [{ id: 'pony' }] })
      : answer(await request.json()),
  );
  try {
    return await paddock(['run', 'Hay?', '--api', 'openai', '--host', server.url, ...flags]);
  } finally {
    await server.close();
  }
}

for (const words of ['The barn door is shut.', 'Context size has been exceeded.']) {
  test(`the command gives the server's own words: ${words}`, async () => {
    expect(await runAgainst(() => refuse(words))).toMatchObject({
      code: 1,
      err: expect.stringContaining(words),
    });
  });
}

test('a reply that the server aborted fails the command', async () => {
  expect(await runAgainst(() => reply('The first half of', 'abort'))).toMatchObject({
    code: 1,
    err: expect.stringContaining('incomplete'),
  });
});

test('a call that was written as text gets an id of nine letters and digits', async () => {
  const tools = [tool('stock', 'return 41')];
  const file = await saved('tools.json', JSON.stringify({ format: 'paddock', version: 1, tools }));
  const answer = ({ messages }) =>
    reply(messages.at(-1).tool_call_id ?? '[TOOL_CALLS][{"name":"stock","arguments":{}}]');
  const { out } = await runAgainst(answer, '--calls', 'text', '--with', file);
  expect(out.trim()).toMatch(/^[a-z\d]{9}$/);
});

test('a server that fails to list its models is not said to be absent', async () => {
  const server = await listen(() => Response.json({ error: 'The disk is full.' }, { status: 500 }));
  const { code, err } = await paddock(['run', 'Hay?', '--host', server.url]);
  await server.close();
  expect([code, err]).toEqual([1, expect.stringContaining('(status 500): The disk is full.')]);
});
