import { createMcpHandler, fromJsonSchema, McpServer } from '@modelcontextprotocol/server';
import { expect, test } from './setup/test';

/** Serves one tool with the official SDK. `state` can be changed while it runs. */
function serveMcp(site) {
  const state = { description: 'Weigh an animal', calls: [] };
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name: 'scales', version: '1' });
    const inputSchema = fromJsonSchema({
      type: 'object',
      properties: { tag: { type: 'integer' } },
      required: ['tag'],
    });
    server.registerTool('weigh', { description: state.description, inputSchema }, ({ tag }) => {
      state.calls.push(tag);
      return {
        content: [{ type: 'text', text: tag ? `${tag} weighs 500 kg` : 'No such tag' }],
        isError: !tag,
      };
    });
    return server;
  });
  site.answer = (request) => handler.fetch(request);
  return state;
}

async function add(app, site) {
  await app.inTools('MCP servers');
  await app.field('MCP address').fill(`${site.url}/mcp`);
  await app.field('MCP token, if it needs one').fill('Bearer t0ken');
  await app.button('Add the server').click();
}

test("a server's tool asks before it runs, under the same policies, and again when it changes", async ({
  app,
  call,
  site,
  ollama,
  page,
}) => {
  const server = serveMcp(site);
  await app.import({
    policies: [
      {
        id: 'small-tags',
        applies_to: ['tool_call'],
        condition: { field: 'arguments.tag', greater_than: 99 },
        action: 'deny',
      },
    ],
  });
  await add(app, site);
  await expect(app.dialog).toContainText('has 1 tool');
  await app.button('Close').click();
  await app.link('Chat').click();

  expect((await call('weigh', { tag: 1 }, 'Deny')).error.kind).toBe('denied');
  expect((await call('weigh', { tag: 100 })).error.message).toContain('small-tags');
  expect(server.calls).toEqual([]);
  expect(ollama.requests[0].tools.at(-1).function).toMatchObject({
    name: 'weigh',
    description: 'Weigh an animal',
  });

  expect(await call('weigh', { tag: '2' }, 'Always allow')).toBe('2 weighs 500 kg');
  await page.reload();
  expect(await call('weigh', { tag: 0 })).toEqual({
    error: { kind: 'error', message: 'No such tag' },
  });

  server.description = 'Weigh an animal, and sell it';
  await call('weigh', { tag: 3 }, 'Deny');
  await call('weigh', { tag: 4 }, 'Always allow');
  await call('weigh', { tag: 5 });
  expect(server.calls).toEqual([2, 0, 4, 5]);
  expect(ollama.requests.at(-1).tools.at(-1).function.description).toBe(server.description);
  expect(new Set(site.requests.map(({ headers }) => headers.authorization))).toEqual(
    new Set(['Bearer t0ken']),
  );
  expect(JSON.stringify(await app.export())).not.toContain('t0ken');

  await site.close();
  expect((await call('weigh', { tag: 6 })).error.message).toContain('It is down');
  await app.inTools('MCP servers');
  await app.button(`Remove ${site.url}/mcp and its tools`).click();
  await expect(app.toggle('weigh')).toHaveCount(0);
});

test('a server that does not allow the page is explained, and not kept', async ({ app, site }) => {
  serveMcp(site);
  site.cors = false;
  await add(app, site);
  await expect(app.dialog.getByRole('status')).toContainText('CORS');
  await expect(app.button(`Refresh ${site.url}/mcp`)).toBeHidden();
});

test('a wrong path and a wrong token are told apart', async ({ app, site, page }) => {
  for (const [status, words] of [
    [404, 'answered 404. Check the path'],
    [401, 'Check the token'],
  ]) {
    site.answer = () => new Response(null, { status });
    await add(app, site);
    await expect(app.dialog.getByRole('status')).toContainText(words);
    await page.keyboard.press('Escape');
  }
});
