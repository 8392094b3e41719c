import { createDemoSimulator } from '../src/simulator/demo';
import { Ollama, text } from './setup/ollama';
import { expect, test } from './setup/test';

const alertOf = (page) => page.getByRole('alert').first();

test('a server that is down is told, the text is kept, and it is found once it is up', async ({
  unopened: app,
  ollama,
  page,
}) => {
  // It drops every connection. Closing it would free its port for some other program.
  ollama.intercept = () => Promise.reject(new Error('Down'));
  await app.open();
  await expect(alertOf(page)).toContainText(`Nothing answers at ${ollama.url}`);
  await app.composer.fill('Hi');
  await app.press('Send');
  await expect(app.composer).toHaveValue('Hi');
  ollama.intercept = () => undefined;
  ollama.reply(text('Hello'));
  await app.press('Send');
  await expect(app.articles()).toHaveText(['Hi', 'Hello']);
  await expect(page.getByRole('alert')).toHaveCount(0);

  ollama.intercept = () => Promise.reject(new Error('Down'));
  await app.send('Still there?');
  await expect(alertOf(page)).toContainText('Nothing answers');
  await expect(app.button('Retry')).toBeVisible();
});

test('a refused origin is told, with the remedy for each system', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.configure({ origins: ['https://other.example'] });
  await app.open();
  const { origin } = new URL(page.url());
  await expect(alertOf(page)).toContainText("refuses this page's origin");
  await app.tab('Windows').click();
  await expect(alertOf(page)).toContainText(`setx OLLAMA_ORIGINS "${origin}"`);
  ollama.configure({ origins: [origin] });
  await app.button('Check again').click();
  await expect(app.button('Model: pony:3b')).toBeVisible();
});

test('a wrong path and a server with no model are told apart', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.configure({ models: [{ name: 'embed', capabilities: ['embedding'] }] });
  await app.open({ host: `${ollama.url}/ollama` });
  await expect(alertOf(page)).toContainText("it is not Ollama's API");
  await app.open({ host: ` ${ollama.url.replace('http://', '')}/v1/ ` });
  await expect(alertOf(page)).toContainText('ollama pull');
});

test('a token goes to its own server, and to no other and into no export', async ({
  app,
  ollama,
  page,
}) => {
  await app.link('Settings').click();
  await app.field('Bearer token').fill('Bearer s3cret');
  await app.button('Save and check').click();
  await expect(page.getByText('Ollama 0.33.0-rc2 answers, with 1 model.')).toBeVisible();
  expect(JSON.stringify(await app.export('Back up everything'))).not.toContain('s3cret');
  await app.open({ host: '' });
  await app.send('Hi');
  expect(
    ollama.traffic.findLast(({ method }) => method === 'POST').headers.get('authorization'),
  ).toBe('Bearer s3cret');

  const other = await new Ollama().start();
  await app.open({ host: other.url });
  await app.send('Hi');
  await other.close();
  expect(other.requests).toHaveLength(1);
  expect(other.traffic.filter(({ headers }) => headers.has('authorization'))).toEqual([]);
});

test('a host that is not loopback gets no request before a click', async ({
  unopened: app,
  page,
}) => {
  const asked = [];
  await page.route(
    'http://box.example:11434/**',
    (route) => (asked.push(route.request().url()), route.abort()),
  );
  await app.open({ host: 'box.example' });
  await expect(alertOf(page)).toContainText('http://box.example:11434');
  await app.composer.fill('Hi');
  await app.press('Send');
  await expect(page.getByText('Your text is kept')).toBeVisible();
  expect(asked).toEqual([]);
  await app.button('Connect').click();
  await expect(alertOf(page)).toContainText('Nothing answers at http://box.example:11434');
  expect(asked).not.toEqual([]);
});

test('the model in the address answers for this visit, and is never swapped for another', async ({
  unopened: app,
  ollama,
}) => {
  await app.open({ host: ollama.url, model: 'absent' });
  await app.send('Hi');
  await expect(app.log).toContainText('ollama pull absent');
  await app.open();
  await expect(app.button('Model: pony:3b')).toBeVisible();
});

test("a server's own demo is asked in place of the page's, and the request names where it went", async ({
  unopened: app,
  ollama,
  page,
}) => {
  for (const [intercept, address] of [
    [createDemoSimulator(), ollama.url],
    [() => undefined, 'http://this-page.invalid:80'],
  ]) {
    ollama.intercept = intercept;
    await app.open({ model: 'simulated:demo' });
    await app.send('Hi');
    await app.button('Show the request').click();
    await expect(page.getByText(`POST ${address}/api/chat`)).toBeVisible();
  }
  expect(
    ollama.traffic.filter(({ method, url }) => method === 'POST' && url.endsWith('/chat')),
  ).toHaveLength(1);
});
