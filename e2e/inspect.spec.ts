import { tool } from './setup/app';
import { callTo, gate, measured, text } from './setup/ollama';
import { expect, test } from './setup/test';

const paneOf = ({ page }) => page.getByRole('tabpanel');

test("a step's request is shown as it was sent, with what changed, its prompt and its chunks", async ({
  app,
  ollama,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const pane = paneOf(app);
  await app.link('Settings').click();
  await app.field('Bearer token').fill('zqx-token');
  await app.button('Save and check').click();
  await app.link('Chat').click();
  ollama.reply(callTo('calculate', { expression: '6 * 7' }), text('It is 42'));
  await app.send('Six sevens?');
  const { exchanges, traces } = await app.stored();
  expect(JSON.stringify([exchanges, traces])).not.toContain('zqx');
  await page.reload();
  await app.button('Show the request').click();

  await expect(pane).toContainText(`POST ${ollama.url}/api/chat`);
  await expect(pane).toContainText(/status 200.*authorization: Bearer ••••••••/s);
  const copied = async (name) => (
    await app.button(name).click(),
    page.evaluate(() => navigator.clipboard.readText())
  );
  expect(await copied('Copy the body')).toBe(JSON.stringify(ollama.requests[1]));
  expect(await copied('Copy as curl')).toContain('Bearer $OLLAMA_TOKEN');

  await app.tab('Changes').click();
  await expect(pane.locator('ins').filter({ hasText: '"content": "42"' })).toHaveCount(1);
  await expect(pane.locator('del')).toHaveCount(0);
  await app.tab('Response').click();
  await expect(app.field('Chunks')).toContainText('"done":true');
  await app.button('Earlier').click();
  await expect(app.field('Chunks')).toContainText('"tool_calls"');
  await app.tab('Prompt').click();
  await app.button('Render the prompt').click();
  await expect(pane.locator('.mono')).toContainText('Six sevens?');
  expect(ollama.requests[2]).toMatchObject({
    _debug_render_only: true,
    messages: ollama.requests[0].messages,
  });
});

test('a request is there while it waits, and after it fails', async ({ app, ollama }) => {
  const pause = gate();
  ollama.reply([pause, { error: 'unexpectedly stopped' }]);
  await app.button('Editor').click();
  await app.tab('Request').click();
  await app.begin('Go');
  await expect(paneOf(app)).toContainText(/no answer yet.*"content": "Go"/s);
  pause.open();
  await app.tab('Response').click();
  await expect(paneOf(app)).toContainText(/status 500.*unexpectedly stopped/s);
});

test('a request that was not kept is rebuilt, and said to be', async ({ app }) => {
  await app.import({
    conversations: [
      {
        messages: [
          { role: 'user', content: 'Hay?' },
          { role: 'assistant', content: 'Oats' },
        ],
      },
    ],
  });
  await app.button('Show the request').click();
  await expect(paneOf(app)).toContainText(/rebuilt.*"content": "Hay\?"/s);
  await expect(paneOf(app)).not.toContainText('Oats');
});

test('a trace tells the parts of a turn apart, and stands beside another', async ({
  app,
  ollama,
  call,
}) => {
  await app.import({
    tools: [tool('keep', 'await host.store.keys()')],
    policies: [
      { id: 'watch', applies_to: ['host_call'], condition: { always: true }, action: 'audit' },
    ],
  });
  await call('keep', {}, 'Allow once');
  ollama.reply(
    measured(
      { content: 'Hay' },
      { load_duration: 3e5, prompt_eval_duration: 2e5, eval_duration: 1e5 },
    ),
  );
  await app.send('Again');
  await app.button('Editor').click();
  await app.tab('Trace').click();
  const spans = (place) => place.getByRole('listitem').locator('code');

  await expect(spans(paneOf(app))).toHaveText(['invoke_agent default', 'pony:3b']);
  await spans(paneOf(app)).last().click();
  await expect(paneOf(app)).toContainText(
    /waiting: .*loading: .*reading: .*generating: .*paddock.load_duration: 0.0003/s,
  );
  await app.button('Compare').click();
  await expect(spans(app.dialog.getByRole('list').last())).toHaveText([
    'invoke_agent default',
    'pony:3b',
    'keep',
    'host.store.keys',
    'watch at host_call',
    'waiting for you',
    'pony:3b',
  ]);
});
