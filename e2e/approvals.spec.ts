import { tool } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const POST = tool(
  'post',
  'return (await host.fetch(args.url, { method: "POST", body: args.body })).text()',
);

test.beforeEach(({ app }) => app.import({ tools: [POST] }));

test('a call that awaits approval shows all of its arguments, is announced once, and is not said to run', async ({
  app,
  ollama,
  site,
  page,
}) => {
  const body = `${'Frost tonight. '.repeat(400)}\u202eThe end`;
  const said = await app.listen();
  ollama.reply(callTo('post', { url: site.url, body }), text('Sent.'));
  await app.begin('Go');
  const title = `May post send POST requests to ${site.url}?`;
  await expect(page.getByRole('group', { name: title })).toContainText(
    body.replace('\u202e', '\\u{202e}'),
  );
  await expect(page.getByText(/running/i).or(page.getByLabel(/running/i))).toHaveCount(0);
  await expect(app.articles('tool')).toContainText('waits for you');
  expect(site.hits).toBe(0);
  await app.press('Allow once');
  expect(await said.jsonValue()).toEqual([title, 'Sent.']);
  expect(site.requests[0].body).toBe(body);
});

test('questions come one at a time, and "always" settles those that are alike', async ({
  app,
  ollama,
  site,
}) => {
  ollama.reply(
    [1, 2, 3].map((body) => callTo('post', { url: site.url, body: `${body}` })),
    text('Done'),
  );
  await app.begin('Go');
  await expect(app.log).toContainText('2 more');
  await app.button('Deny').dblclick();
  await expect(app.log).toContainText('1 more');
  await app.press('Always allow');
  expect(site.hits).toBe(2);
});

test('Stop, or a reload, during a question sends nothing, and the chat goes on', async ({
  app,
  call,
  ollama,
  site,
  page,
}) => {
  for (const [leave, mark] of [
    [() => app.press('Stop'), 'Stopped.'],
    [() => page.reload(), 'Interrupted'],
  ]) {
    ollama.reply(callTo('post', { url: site.url }));
    await app.begin('Go');
    await expect(app.button('Allow once')).toBeVisible();
    await leave();
    await expect(app.log).toContainText(mark);
    await expect(app.log).not.toContainText(/Allow once|waits for you|running/);
  }
  expect(site.hits).toBe(0);
  expect(await call('post', { url: site.url }, 'Allow once')).toBe('hello');
});

test('a question in another chat is marked in the list, and is there on return', async ({
  app,
  ollama,
  site,
  page,
}) => {
  ollama.reply(callTo('post', { url: site.url }), text('Done'));
  await app.begin('Go');
  await app.button('New chat').click();
  await page.getByRole('img', { name: 'A question waits for you' }).click();
  await app.press('Allow once');
  expect(site.hits).toBe(1);
});
