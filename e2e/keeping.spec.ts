import { App, tool } from './setup/app';
import { levers } from './setup/faults';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const contentsIn = async (app) =>
  (await app.stored()).messages.map(({ message }) => message.content);

test('a reload in the middle of a reply keeps the text so far, marked as interrupted', async ({
  app,
  ollama,
  page,
}) => {
  ollama.reply([text('So far'), gate()], text('Again'));
  await app.begin('Go');
  await expect.poll(() => contentsIn(app)).toEqual(['Go', 'So far']);
  await page.reload();
  await expect(app.log).toContainText('Interrupted');
  await app.send('On');
  await expect(app.articles()).toHaveText(['Go', 'So far', 'On', 'Again']);
});

test('a reload in the middle of a call runs nothing again, and the chat can go on', async ({
  app,
  ollama,
  page,
}) => {
  await app.import({
    tools: [
      tool('wait', 'await new Promise((done) => setTimeout(done, 5e5))', {
        limits: { timeMs: 600_000 },
      }),
    ],
  });
  ollama.reply(callTo('wait'), text('I see'));
  await app.begin('Go');
  await expect.poll(() => contentsIn(app)).toHaveLength(3);
  await page.reload();
  await expect(app.log).toContainText('Interrupted');
  await app.press('Continue');
  expect(ollama.requests[1].messages.at(-1).content).toContain(
    'may or may not have had its effect',
  );
  expect(page.workers()).toEqual([]);
});

test('two tabs each start a chat, then share one, where one turn runs at a time', async ({
  app,
  ollama,
}) => {
  const other = await app.inNewTab();
  const pause = gate();
  ollama.reply(text('A1'), text('B1'), [text('Slow'), pause, text(' one')], text('Second'));
  await app.send('A');
  await other.send('B');
  await expect(app.link('B')).toBeVisible();
  await other.link('A').click();

  await app.begin('From the first');
  await expect(other.articles().last()).toHaveText('Slow');
  await expect(other.log).not.toContainText('Interrupted');
  await other.begin('From the second');
  await expect.poll(() => contentsIn(app)).toContain('From the second');
  expect(ollama.requests).toHaveLength(3);
  pause.open();
  for (const tab of [app, other])
    await expect(tab.articles()).toHaveText([
      'A',
      'A1',
      'From the first',
      'Slow one',
      'From the second',
      'Second',
    ]);
  expect(ollama.requests[3].messages.at(-2).content).toBe('Slow one');
});

test('a send from a stale tab makes a branch', async ({ app, ollama, context }) => {
  ollama.reply(text('A1'), text('B1'), text('C1'));
  await app.send('A');
  // Like a tab that the browser had frozen, it hears nothing from the others.
  const stale = new App(await context.newPage());
  await stale.page.addInitScript(() =>
    Object.defineProperty(BroadcastChannel.prototype, 'onmessage', { set() {} }),
  );
  await stale.page.goto(app.page.url());
  await expect(stale.articles()).toHaveCount(2);
  await app.send('B');
  await stale.send('C');
  await expect(app.log).toContainText('1 / 2');
  await app.page.reload();
  await expect(app.articles()).toHaveText(['A', 'A1', 'C', 'C1']);
  await app.button('Previous branch').click();
  await expect(app.articles()).toHaveText(['A', 'A1', 'B', 'B1']);
});

test('a tab that is closed in a turn leaves it interrupted for the other', async ({
  app,
  ollama,
}) => {
  ollama.reply([text('So far'), gate()]);
  await app.begin('Go');
  await expect.poll(() => contentsIn(app)).toContain('So far');
  const other = await app.inNewTab();
  await expect(other.articles()).toHaveText(['Go', 'So far']);
  await app.page.close();
  await expect(other.log).toContainText('Interrupted');
});

test('without Web Locks, as on plain HTTP, a second tab interrupts a turn only once its tab has closed', async ({
  app,
  ollama,
  context,
}) => {
  await context.addInitScript(() => {
    delete Navigator.prototype.locks;
    // Counts how often this tab has asked whether a turn is still running.
    const { postMessage } = BroadcastChannel.prototype;
    BroadcastChannel.prototype.postMessage = function (data) {
      if (data === 'ask') globalThis.askCount = (globalThis.askCount ?? 0) + 1;
      postMessage.call(this, data);
    };
  });
  await app.page.reload();
  ollama.reply([text('So far'), gate()]);
  await app.begin('Go');
  await expect.poll(() => contentsIn(app)).toContain('So far');
  const other = await app.inNewTab();
  await other.page.waitForFunction(() => globalThis.askCount >= 2);
  await expect(other.articles()).toHaveText(['Go', 'So far']);
  await expect(other.log).not.toContainText('Interrupted');
  await app.page.close();
  await expect(other.log).toContainText('Interrupted');
});

test('with storage full, the user is told, the text stays, and start, export and delete work', async ({
  app,
  ollama,
  page,
  context,
}) => {
  ollama.reply(text('One'), text('Two'), text('Three'));
  await app.send('First');
  await context.addInitScript(`(${levers})(); globalThis.isFull = true`);
  await page.reload();
  await app.send('Second');
  await expect(page.getByRole('alert')).toContainText(
    "This chat is not saved. The browser's storage is full.",
  );
  expect((await app.export()).conversations[0].messages).toHaveLength(4);

  await app.button('New chat').click();
  await app.send('Third');
  await app.link('First').click();
  await expect(app.articles()).toHaveText(['First', 'One', 'Second', 'Two']);
  await app.button('This chat').click();
  await app.button('Delete').click();
  await expect.poll(() => contentsIn(app)).toEqual([]);

  await page.evaluate(() => (globalThis.isFull = false));
  await app.link('Third').click();
  await app.button('Save again').click();
  await expect.poll(() => contentsIn(app)).toEqual(['Third', 'Three']);
});

test('a backup restores chats, tools, switches and pins in another browser', async ({
  app,
  ollama,
  browser,
}) => {
  await app.import({ tools: [tool('on', '')] });
  await app.import({ tools: [tool('off', '')] }, 'Import');
  ollama.reply(text('One'));
  await app.send('First');
  await app.button('This chat').click();
  await app.button('Pin').click();
  await app.link('Settings').click();
  await expect(app.page.getByText(/Paddock uses [\d.]+ MB of/)).toBeVisible();
  const backup = await app.export('Back up everything');

  const fresh = await new App(await browser.newPage(), ollama.url).open();
  await fresh.import(backup, 'Restore');
  await expect(fresh.articles()).toHaveText(['First', 'One']);
  await expect(fresh.button('4 tools')).toBeVisible();
  await fresh.link('Settings').click();
  expect(await fresh.export('Back up everything')).toEqual(backup);
  await fresh.page.close();
});

test('a tool whose call cannot be saved does not run, and the message outlasts the tab', async ({
  app,
  ollama,
  page,
}) => {
  await expect(app.button('3 tools')).toBeVisible();
  await app.composer.fill('Sum');
  await expect.poll(async () => (await app.stored()).drafts).toEqual([{ text: 'Sum' }]);
  await page.evaluate(levers);
  await page.evaluate(() => (globalThis.isFull = true));
  ollama.reply(callTo('calculate', { expression: '6 * 7' }));
  await app.send('Sum');
  await expect(page.getByText('stopped before its tool ran')).toBeVisible();
  await expect(app.articles('tool')).not.toContainText('42');
  await app.open();
  await expect(app.composer).toHaveValue('Sum');
});
