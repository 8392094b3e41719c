import { requireSignIn, serveMcp } from './setup/mcp';
import { expect, test } from './setup/test';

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

async function signIn(app, site) {
  await app.link('Tools').click();
  await app.tab('MCP').click();
  await app.field('MCP address').fill(`${site.url}/mcp`);
  await app.page.getByText('Other headers, and OAuth').click();
  await app.field('MCP headers').fill('X-Team: north');
  await app.button('Add the server').click();
  const opening = app.page.context().waitForEvent('page');
  await app.link('Sign in').click();
  await expect((await opening).getByRole('heading')).toHaveText('You can close this tab');
}

test('an OAuth sign-in lasts, and neither its token nor a header goes astray', async ({
  app,
  call,
  site,
  otherSite,
  page,
}) => {
  serveMcp(site);
  const token = requireSignIn(site, otherSite);
  await signIn(app, site);
  await expect(app.toggle('weigh')).toBeChecked();
  await page.getByRole('button', { name: /^Traffic/ }).click();
  await expect(page.getByText(/^tools\/list/).first()).toBeVisible();

  await app.link('Chat').click();
  await page.reload();
  expect(await call('weigh', { tag: 1 }, 'Allow once')).toBe('1 weighs 500 kg');
  expect(JSON.stringify(await app.export())).not.toContain(token);
  expect(site.requests.at(-1).headers['x-team']).toBe('north');
  expect(otherSite.requests.filter(({ headers }) => headers['x-team'])).toEqual([]);
});

test('a sign-in that comes back from another issuer gets no token', async ({
  app,
  site,
  otherSite,
  page,
}) => {
  serveMcp(site);
  requireSignIn(site, otherSite, { issuerInReturn: 'https://other.example' });
  await signIn(app, site);
  await expect(page.getByText('The sign-in failed')).toBeVisible();
  expect(otherSite.requests.map(({ path }) => path)).not.toContain('/token');
});

test('a pasted list adds its HTTP servers, and says what a program needs', async ({
  app,
  site,
}) => {
  serveMcp(site);
  await app.inTools('MCP servers');
  const mcpServers = { scales: { url: `${site.url}/mcp` }, files: { command: 'npx' } };
  await app.field('Or paste a list of MCP servers').fill(JSON.stringify({ mcpServers }));
  await app.button('Add the pasted servers').click();
  await expect(app.dialog.getByRole('status')).toContainText(
    /has 1 tool.*files is a program.*paddock serve --mcp FILE/s,
  );
});
