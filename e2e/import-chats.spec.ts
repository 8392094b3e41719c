import { zipSync } from 'fflate';
import { gptChat, gptSays, PNG, TOOL_LOOPS } from '../src/exchange/chats/exports.fixture';
import { tool } from './setup/app';
import { text } from './setup/ollama';
import { expect, test } from './setup/test';

const chat = (title) =>
  gptChat(title, gptSays('user', `About ${title}`), gptSays('assistant', 'Yes'));
const EXPORT = JSON.stringify([chat('Hay'), chat('Oats')]);
const accept = (app) => app.dialog.getByRole('button', { name: 'Import', exact: true }).click();
const titles = async (app) => (await app.stored()).chats.map(({ title }) => title).toSorted();

/** Drops or pastes a text, as a file if it has a name. */
const give = (target, way, content, name) =>
  target.evaluate(
    (element, [way, content, name]) => {
      const data = new DataTransfer();
      if (name) data.items.add(new File([content], name));
      else data.setData('text/plain', content);
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      element.dispatchEvent(
        way === 'paste' ? new ClipboardEvent(way, init) : new DragEvent(way, init),
      );
    },
    [way, content, name],
  );

/** Keeps a store of the database busy, as a long write in another tab would, until it is released. */
const hold = (page, name) =>
  page.evaluateHandle(async (name) => {
    const opening = indexedDB.open('paddock');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const store = opening.result.transaction(name, 'readwrite').objectStore(name);
    const held = { isReleased: false };
    const ask = () => held.isReleased || (store.count().onsuccess = ask);
    await new Promise((resolve) => (store.count().onsuccess = () => resolve(ask())));
    return held;
  }, name);
const release = (held) => held.evaluate((held) => (held.isReleased = true));

test('an imported call is history: it is shown and sent on, and never runs', async ({
  app,
  ollama,
}) => {
  await app.import({ tools: [tool('add', 'return "ran"')] });
  await app.importFile(TOOL_LOOPS['open-webui-output.json']);
  await expect(app.articles('tool')).toContainText('→ 5');
  expect(ollama.requests).toEqual([]);
  ollama.reply(text('Welcome'));
  await app.send('Thanks');
  expect(ollama.requests[0].messages.slice(1, 4)).toMatchObject([
    { tool_calls: [{ function: { name: 'add', arguments: { a: 2 } } }] },
    { role: 'tool', content: '5' },
    { content: 'Five' },
  ]);
});

test('a ZIP brings its images, loads none from the web, and lists all that is skipped', async ({
  app,
  site,
}) => {
  const parts = [
    { content_type: 'image_asset_pointer', asset_pointer: 'sediment://file_1' },
    'Look',
  ];
  const remote = `${site.url}/a.png`;
  const chats = [
    gptChat(
      'Dot',
      gptSays('user', { content_type: 'multimodal_text', parts }),
      gptSays('assistant', `![a](${remote})`),
    ),
    ...[1, 2, 3, 4].map((number) => gptChat(`Empty ${number}`)),
    [{ role: 'user', content: 'And this', images: [remote] }],
  ];
  const zip = zipSync({
    'conversations.json': Buffer.from(JSON.stringify(chats)),
    'file_1-dot.png': Buffer.from(PNG, 'base64'),
  });
  await app.choose(Buffer.from(zip), 'export.zip');
  await expect(app.dialog).toContainText(
    '“Empty 1” is left out: The conversation has no messages.',
  );
  await app.dialog.getByText('5 notes').click();
  await expect(app.dialog).toContainText('Left out of “And this”: an image on the web.');
  await accept(app);
  await expect(app.log.getByRole('img', { name: 'image.png' })).toHaveJSProperty('naturalWidth', 1);
  await app.link('And this').click();
  await expect(app.articles()).toHaveText(['And this']);
  expect(site.requests).toEqual([]);
});

test('importing twice adds nothing, even from two tabs that both saw it as new', async ({
  app,
}) => {
  const other = await app.inNewTab();
  await other.choose(EXPORT);
  await expect(other.dialog).toContainText('2 conversations');
  await app.importFile(EXPORT, 'a.json', 'Import');
  await expect(other.page.locator('nav')).toContainText('Oats');
  const { chats, messages } = await app.stored();
  await accept(other);
  await expect(other.articles()).toHaveText([/About Hay/, /Yes/]);

  await app.choose(EXPORT);
  await expect(app.dialog).toContainText('2 conversations, 2 here already');
  await accept(app);
  await expect(app.dialog).toBeHidden();
  expect(await app.stored()).toMatchObject({ chats, messages });
});

test('several files are reviewed as one, and a code page can be named', async ({ app }) => {
  await app.field('Import').setInputFiles(
    ['Hay', 'Café'].map((title) => ({
      name: `${title}.txt`,
      mimeType: 'text/plain',
      buffer: Buffer.from(JSON.stringify([chat(title)]), 'latin1'),
    })),
  );
  await expect(app.dialog).toContainText('Café.txt is left out: Line 1 is not valid UTF-8');
  await app.field('Read text that is not Unicode as').selectOption('windows-1252');
  await expect(app.dialog).toContainText('2 conversations');
  await accept(app);
  await expect(app.dialog).toBeHidden();
  expect(await titles(app)).toEqual(['Café', 'Hay']);
});

test('a file dropped on another screen is reviewed, on a narrow one too', async ({ app, page }) => {
  await app.link('Models').click();
  await page.setViewportSize({ width: 390, height: 800 });
  await give(page.getByRole('main'), 'drop', EXPORT, 'a.json');
  await accept(app);
  await expect(app.articles()).toHaveText([/About Hay/, /Yes/]);
});

test('on the chat an export is reviewed, and can be attached as any other file is', async ({
  app,
}) => {
  await give(app.log, 'drop', '[{"hay": 1}]', 'data.json');
  await expect(app.button('Remove data.json')).toBeVisible();
  await expect(app.dialog).toBeHidden();
  await give(app.log, 'drop', EXPORT, 'chats.json');
  await expect(app.dialog).toContainText('2 conversations');
  await app.button('Attach instead').click();
  await expect(app.button('Remove chats.json')).toBeVisible();
  expect(await titles(app)).toEqual([]);

  await give(app.composer, 'paste', EXPORT, 'chats.json');
  await accept(app);
  await expect(app.articles()).toHaveText([/About Hay/, /Yes/]);
});

test('pasted JSON is reviewed, and in the composer that is only offered', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-write']);
  await page.evaluate((text) => navigator.clipboard.writeText(text), EXPORT);
  await app.composer.press('ControlOrMeta+v');
  await expect(app.button('Review it')).toBeVisible();
  await expect(app.composer).toHaveValue(EXPORT);
  await app.button('Review it').click();
  await expect(app.dialog).toContainText('2 conversations');
  await app.button('Cancel').click();
  await expect(app.composer).toHaveValue('');

  await app.link('Models').click();
  await page.keyboard.press('ControlOrMeta+v');
  await accept(app);
  await expect(app.articles()).toHaveText([/About Hay/, /Yes/]);
});

test('it shows its progress, and cancelling before or during the write stores nothing', async ({
  app,
  page,
}) => {
  await expect(app.button('3 tools')).toBeVisible();
  let held = await hold(page, 'chats');
  await app.choose(EXPORT);
  await expect(app.dialog.getByRole('progressbar', { name: /^Comparing/ })).toBeVisible();
  await app.button('Cancel').click();
  await expect(app.dialog).toBeHidden();
  await release(held);

  await app.choose(EXPORT);
  await expect(app.dialog).toContainText('2 conversations');
  held = await hold(page, 'shelves');
  await accept(app);
  await expect(app.dialog.getByRole('progressbar', { name: 'Storing' })).toBeVisible();
  await expect(app.button('Cancel')).toBeFocused();
  await app.button('Cancel').click();
  await expect(app.dialog).toBeHidden();
  await release(held);
  expect(await app.stored()).toMatchObject({ chats: [], messages: [] });
});
