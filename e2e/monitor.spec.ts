import { gate, measured, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

const pollsOf = ({ traffic }) =>
  traffic.filter(({ method, url }) => method === 'GET' && url.endsWith('/api/ps')).length;
const cors = { headers: { 'access-control-allow-origin': '*' } };

test("the Monitor gives known figures, keeps the simulator's apart, and shows a dash for what is missing", async ({
  app,
  ollama,
  page,
}) => {
  const rates = [10, 20, 30, 40, 100];
  ollama.reply(
    ...rates.map((eval_count) =>
      measured({ content: 'Hay' }, { prompt_eval_count: 7, eval_count, eval_duration: 1e9 }),
    ),
  );
  for (const rate of rates) await app.send(`${rate}`);
  ollama.configure({ models: [MODEL, { ...MODEL, name: 'mute:1b' }] });
  await app.button('Model: pony:3b').click();
  await page
    .getByRole('menuitem', { name: /^mute:1b/ })
    .last()
    .click();
  ollama.intercept = ({ method, url }) =>
    method === 'POST' && url.endsWith('/chat')
      ? new Response('{"error":"server busy"}', { ...cors, status: 503 })
      : undefined;
  await app.send('Go');

  await app.link('Monitor').click();
  await expect(app.tab('Simulator')).toHaveAttribute('aria-selected', 'true');
  await app.tab('Real models').click();
  await expect(page.getByText('The other tab has 6 turns')).toBeVisible();
  await expect(page.getByRole('figure')).toHaveCount(0);
  await app.tab('Simulator').click();
  await expect(page.getByRole('figure', { name: /^Tokens a second/ })).toContainText(
    /P50 30\s+P95 88/,
  );
  await expect(page.getByRole('figure', { name: /^Tokens in/ })).toContainText(/in 35\s+out 200/);
  await expect(page.getByRole('row', { name: /^mute:1b/ }).getByRole('cell')).toHaveText([
    'mute:1b',
    '1',
    '– / –',
    '– / –',
    '– / –',
    '1 busy',
  ]);
  await expect(app.field('Figures by chat').getByRole('cell').nth(1)).toHaveText('6');
  await expect(page.getByRole('main')).not.toContainText(/NaN|undefined|Infinity/);
});

test('a missed objective of a real model shows beside the chat, until its threshold is changed', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.intercept = ({ method, url }) =>
    method === 'GET' && url.endsWith('/tags')
      ? Response.json({ models: [MODEL] }, cors)
      : undefined;
  await app.open();
  async function allow(ms) {
    await app.link('Monitor').click();
    for (const percent of [50, 95])
      for (const level of ['warning', 'critical'])
        await app.field(`Turn latency, P${percent}: ${level}`).fill(String(ms));
    await page.keyboard.press('Tab');
  }
  await allow(0);
  await app.link('Chat').click();
  ollama.reply(text('Hay'));
  await app.send('Go');
  const alerts = page.getByRole('navigation').getByText(/alerts?$/);
  await expect(alerts).toBeVisible();
  await app.link('Monitor').click();
  await expect(app.field('Alerts')).toContainText(/Turn latency, P95: .* \(critical\)/);
  await allow(1e9);
  await expect(app.field('Alerts')).not.toContainText('latency');
});

test('the server is polled only while someone looks, and a bad answer disturbs nothing', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.configure({ models: [{ ...MODEL, vramBytes: 7.5 * 2 ** 30 }] });
  await page.clock.install();
  await app.open();
  await app.link('Models').click();
  await page.locator('summary').click();
  await app.button('Load').click();
  await expect(app.button('Unload')).toBeVisible();
  await app.link('Monitor').click();
  await expect(page.getByText('1 model loaded')).toBeVisible();
  await app.field('Graphics memory, in GiB').fill('8');
  await expect(page.getByText('Models take 94% of the graphics memory')).toBeVisible();

  ollama.intercept = ({ method, url }) =>
    method === 'GET' && url.endsWith('/ps') ? new Response('<html>', cors) : undefined;
  await page.clock.runFor(5000);
  await expect(page.getByText('The server does not report its loaded models')).toBeVisible();

  await app.link('Tools').click();
  await expect(app.toggle('calculate')).toBeVisible();
  const asked = await page.evaluateHandle(() => {
    const [asked, send] = [[], fetch];
    window.fetch = (url, init) => (asked.push(url), send(url, init));
    return asked;
  });
  await page.clock.runFor(60_000);
  expect(await asked.jsonValue()).toEqual([]);
  expect(pollsOf(ollama)).toBeGreaterThan(1);
});

test('a model is pulled with progress, and can be cancelled, unloaded and deleted', async ({
  app,
  ollama,
  page,
}) => {
  const pause = gate();
  ollama.configure({ offers: [{ ...MODEL, name: 'foal:1b', halfway: pause.wait }] });
  async function pull(name) {
    await app.field('Model to pull').fill(name);
    await app.button('Pull').click();
  }
  await app.link('Models').click();
  await pull('absent');
  await expect(page.getByRole('alert')).toContainText('No model has that name');
  await expect(app.field('Model to pull')).toHaveValue('absent');

  await pull('foal:1b');
  await expect(page.getByText('500.0 kB of 1.0 MB')).toBeVisible();
  const { signal } = ollama.traffic.findLast(({ url }) => url.endsWith('/pull'));
  const left = new Promise((resolve) => (signal.onabort = resolve));
  await app.button('Cancel: foal:1b').click();
  await left;

  await pull('ollama pull foal:1b');
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', '500000');
  await app.link('Chat').click();
  pause.open();
  await expect(page.getByText('foal:1b is installed').first()).toBeVisible();
  await app.link('Models').click();
  await page.locator('summary', { hasText: 'foal:1b' }).click();
  await expect(page.getByText('trained for 32,768')).toBeVisible();
  await app.button('Load').click();
  await app.button('Unload').click();
  await expect(app.button('Load')).toBeVisible();
  await app.button('Delete').click();
  await app.button('Delete the model').click();
  await expect(page.locator('summary code')).toHaveText(['pony:3b']);
});

test('with seven turns pending in two tabs, five reach the server and a connection stays free', async ({
  app,
  ollama,
  page,
}) => {
  const pause = gate();
  ollama.reply(...Array(7).fill([pause, text('Hay')]));
  const other = await app.inNewTab();
  for (const [tab, turns] of [
    [app, 5],
    [other, 2],
  ]) {
    for (let turn = 0; turn < turns; turn++) {
      await tab.button('New chat').click();
      await tab.begin(`Turn ${turn}`);
    }
    await tab.link('Monitor').click();
    await expect(
      tab.page.getByText(`${tab === app ? '4 requests' : '1 request'} running and 1 waiting`),
    ).toBeVisible();
  }
  await other.link('Models').click();
  await expect(other.page.locator('summary')).toContainText('pony:3b');
  expect(ollama.requests.length).toBeLessThanOrEqual(5);

  pause.open();
  await expect(page.getByText('0 requests running and 0 waiting')).toBeVisible();
  await app.tab('Simulator').click();
  await expect(app.field('Figures by model').getByRole('cell').nth(1)).toHaveText('7');
});

test('the Monitor opens in a browser whose language is no language tag', async ({
  unopened: app,
  page,
}) => {
  await page.addInitScript(() =>
    Object.defineProperty(Navigator.prototype, 'language', { value: 'en-US@posix' }),
  );
  await app.open({}, '#/monitor');
  await expect(app.field('Objectives')).toBeVisible();
});
