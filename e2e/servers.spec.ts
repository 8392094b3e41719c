import { ScriptedModel } from '../src/testing/model';
import { paddock } from './setup/command';
import { callTo, MODEL, text } from './setup/ollama';
import { expect, test as base } from './setup/test';

const test = base.extend({
  /** A second server, with OpenAI's API alone. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  async cluster({}, use) {
    const server = await new ScriptedModel().start();
    const headers = { 'access-control-allow-origin': '*' };
    server.intercept = ({ url }) =>
      url.includes('/v1/') ? undefined : new Response('', { status: 404, headers });
    await use(server);
    await server.close();
  },
});

const SUM = [callTo('calculate', { expression: '6 * 7' }), text('It is 42.')];

test('two servers answer side by side, each with its own key, and neither for the other', async ({
  app,
  ollama,
  cluster,
  page,
}) => {
  await app.link('Settings').click();
  await app.field('Server name').fill('cluster');
  await app.field('Address').fill(`${cluster.url}/v1`);
  await app.field('API key').fill('s3cret');
  await app.button('Add the model server').click();
  await expect(
    page.getByText('Simulated OpenAI-compatible server answers, with 1 model.'),
  ).toBeVisible();
  await expect(app.link('Connected to cluster')).toBeVisible();

  await app.link('Chat').click();
  ollama.reply(text('From Ollama'));
  await app.send('Hi');
  await app.button('Model: pony:3b').click();
  await page.getByRole('menuitem', { name: /^pony:3b@cluster/ }).click();
  cluster.reply(...SUM);
  await app.send('6 × 7?');
  await expect(app.articles().last()).toHaveText('It is 42.');
  expect(cluster.requests[1]).toMatchObject({
    model: 'pony:3b',
    messages: { 4: { role: 'tool', content: '42', tool_call_id: expect.any(String) } },
  });
  const keysOf = ({ traffic }) => [
    ...new Set(
      traffic
        .filter(({ method }) => method !== 'OPTIONS')
        .map(({ headers }) => headers.get('authorization')),
    ),
  ];
  expect([keysOf(ollama), keysOf(cluster)]).toEqual([[null], ['Bearer s3cret']]);
  const { preferences, ...others } = await app.stored();
  expect(JSON.stringify([others, await app.export()])).not.toContain('s3cret');
  expect((await app.replay()).verdict).toBe('same');

  await cluster.close();
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('cluster is not responding');
  await app.composer.fill('Still there?');
  await app.button('Send').click();
  await expect(page.getByText('Your text is kept.')).toBeVisible();
  expect(ollama.requests).toHaveLength(1);
});

test('a server that is not Ollama is found by its address alone, and by the command with --api', async ({
  unopened: app,
  cluster,
}) => {
  cluster.reply(...SUM, ...SUM);
  await app.open({ host: cluster.url });
  await app.send('6 × 7?');
  await expect(app.articles('tool')).toContainText('42');
  expect(await paddock(['run', 'Go', '--host', cluster.url])).toMatchObject({
    code: 1,
    err: expect.stringContaining('--api openai'),
  });
  expect(await paddock(['run', 'Go', '--host', cluster.url, '--api', 'openai'])).toMatchObject({
    code: 0,
    out: 'It is 42.\n',
  });
});

const GUIDED = [
  '{"needs":[{"what":"arithmetic","tool":"calculate"}]}',
  '{"list":[{"expression":"6 * 7"}]}',
  'It is **42**.',
].map((reply) => text(reply));

test('a model without tools is offered guided calls, and then uses them', async ({
  unopened: app,
  ollama,
}) => {
  ollama.configure({ models: [{ ...MODEL, capabilities: ['completion'] }] });
  await app.open();
  await app.button('Use guided calls').click();
  ollama.reply(...GUIDED);
  await app.send('6 × 7?');
  await expect(app.articles().last().locator('strong')).toHaveText('42');
  const [goals, , answer] = ollama.requests;
  expect(ollama.requests.map(({ tools }) => tools)).toEqual([undefined, undefined, undefined]);
  expect(goals.format.properties.needs.items.properties.tool.enum).toContain('calculate');
  expect(answer.messages[1].content).toContain(
    '<result tool="calculate" for={"expression":"6 * 7"}>\n42\n</result>',
  );
  expect((await app.replay()).verdict).toBe('same');
});

test('so is one that writes its calls as text', async ({ app, ollama }) => {
  ollama.reply(text('{"name":"calculate","arguments":{"expression":"6 * 7"}}'), ...GUIDED);
  await app.send('6 × 7?');
  await app.button('Use guided calls').click();
  await expect(app.articles('tool')).toContainText('42');
  await app.button('Options').click();
  await expect(app.field('Calls')).toHaveValue('guided');
});

test('in the mode auto, a step is taken again guided, and the model is remembered', async ({
  app,
  ollama,
  page,
}) => {
  await app.button('Options').click();
  await app.field('Calls').selectOption('auto');
  ollama.reply(text('{"name":"calculate","arguments":{"expression":"6 * 7"}}'), ...GUIDED);
  await app.send('6 × 7?');
  await expect(app.log).toContainText('taken again with guided calls');
  await expect(app.articles('tool')).toContainText('42');
  expect((await app.replay()).verdict).toBe('same');

  await app.button('Show the request').click();
  await app.button('Earlier').click();
  await expect(page.getByRole('combobox', { name: 'Request' }).getByRole('option')).toHaveCount(3);

  await page.reload();
  ollama.reply(...GUIDED);
  await app.send('And 6 × 7 again?');
  expect(ollama.requests.map(({ tools }) => !!tools)).toEqual([true, ...Array(6).fill(false)]);
});
