import { gate, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

const chatLinks = (page) => page.locator('nav .list').locator('a, h2');

async function chooseFromMenu(app, name) {
  await app.button('This chat').click();
  await app.button(name).click();
}

test('after a rename, an edit, a retry and a fork, every earlier message can still be reached', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.configure({ models: [MODEL, { ...MODEL, name: 'cob:7b' }] });
  await app.open();
  ollama.reply(...['A1', 'B1', 'B2', 'C1', 'D1'].map(text));
  await app.send('A');
  await app.send('B');
  await app.button('Answer with another model').last().click();
  await page.getByRole('menuitem', { name: /^cob:7b/ }).click();
  await expect(app.articles()).toHaveText(['A', 'A1', 'B', 'B2']);
  await app.settled();
  expect(ollama.requests[2].model).toBe('cob:7b');

  await app.button('Fork from here').click();
  await app.button('Show what followed').click();
  await app.button('Fork from here').click();
  await app.send('C');
  await expect(app.articles()).toHaveText(['A', 'A1', 'C', 'C1']);

  await app.button('Edit').first().click();
  await app.field('Edited text').fill('D');
  await app.press('Save and run');
  expect(ollama.requests[4].messages).toEqual([{ role: 'user', content: 'D' }]);
  await chooseFromMenu(app, 'Rename');
  await app.field('Title').fill('Renamed');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await app.stored()).chats[0].title).toBe('Renamed');

  await page.reload();
  await expect(app.articles()).toHaveText(['D', 'D1']);
  for (const shown of [
    ['A', 'A1', 'C', 'C1'],
    ['A', 'A1', 'B', 'B2'],
    ['A', 'A1', 'B', 'B1'],
  ]) {
    await app.button('Previous branch').last().click();
    await expect(app.articles()).toHaveText(shown);
  }
  await expect(app.button('Next branch').last()).toBeFocused();
});

test('a chat can be pinned, deleted and brought back', async ({ app, ollama, page }) => {
  ollama.reply(text('One'), text('Two'));
  await app.send('First');
  await chooseFromMenu(app, 'Pin');
  await app.button('New chat').click();
  await app.send('Second');
  await expect(chatLinks(page)).toHaveText(['Pinned', 'First', 'Today', 'Second']);
  await app.link('First').click();
  await expect(app.articles()).toHaveText(['First', 'One']);
  await chooseFromMenu(app, 'Delete');
  await expect(chatLinks(page)).toHaveText(['Today', 'Second']);
  expect((await app.stored()).messages).toHaveLength(2);
  await app.button('Undo').click();
  await expect(app.articles()).toHaveText(['First', 'One']);
  await page.reload();
  await expect(chatLinks(page)).toHaveText(['Pinned', 'First', 'Today', 'Second']);
});

test('each chat keeps its draft through a reload', async ({ app, ollama, page }) => {
  ollama.reply(text('One'));
  await app.send('First');
  await app.composer.fill('For the first');
  await app.button('New chat').click();
  await expect(app.composer).toHaveValue('');
  await app.composer.fill('For a new one');
  await page.reload();
  await expect(app.composer).toHaveValue('For a new one');
  await app.link('First').click();
  await expect(app.composer).toHaveValue('For the first');
});

test('a turn goes on in its own chat while another is on show', async ({ app, ollama, page }) => {
  const pause = gate();
  ollama.reply([text('Slow'), pause, text(' answer')], text('Quick'));
  await app.begin('First');
  await expect(app.log).toContainText('Slow');
  await app.button('New chat').click();
  await app.send('Second');
  await expect(page.getByLabel('A turn is running')).toHaveCount(1);
  pause.open();
  await expect(page.getByLabel('A turn is running')).toHaveCount(0);
  await expect(app.articles()).toHaveText(['Second', 'Quick']);
  await app.link('First').click();
  await expect(app.articles()).toHaveText(['First', 'Slow answer']);
});

test('the keyboard alone sends, stops, edits, and gives commands', async ({
  app,
  ollama,
  page,
}) => {
  ollama.reply([text('So'), gate()], text('Fine'));
  await expect(app.composer).toBeFocused();
  for (const key of ['a', 'Shift+Enter', 'b', 'Enter']) await page.keyboard.press(key);
  await expect(app.log).toContainText('So');
  await page.keyboard.press('Escape');
  await app.settled();
  for (const key of ['ArrowUp', 'ControlOrMeta+End', 'c', 'Enter']) await page.keyboard.press(key);
  await expect(app.log).toContainText('Fine');
  expect(ollama.requests.map(({ messages }) => messages[0].content)).toEqual(['a\nb', 'a\nbc']);
  await page.keyboard.press('ControlOrMeta+Shift+o');
  await expect(app.articles()).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('go to');
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Policies');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('date_m');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('link', { name: /^date_math/ })).toHaveAttribute(
    'aria-current',
    'true',
  );
});

test('an Enter that belongs to an input method submits nothing, in any box', async ({
  app,
  ollama,
  page,
}) => {
  async function composeIn(box, typed) {
    await box.fill(typed);
    for (const sign of [{ isComposing: true }, { keyCode: 229 }])
      await box.dispatchEvent('keydown', { key: 'Enter', ...sign });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await expect(box).toHaveValue(typed);
  }
  ollama.reply(text('One'));
  await app.send('First');
  await composeIn(app.composer, 'にほん');
  await app.button('Edit').click();
  await composeIn(app.field('Edited text'), 'にほん');
  await chooseFromMenu(app, 'Rename');
  await composeIn(app.field('Title'), 'にほん');
  await app.dialog.getByRole('button', { name: 'Cancel' }).click();
  await app.button('Search and commands').click();
  await composeIn(page.getByRole('combobox'), 'new');
  await page.keyboard.press('Escape');
  await app.button('Editor').click();
  await composeIn(app.field('Sample arguments'), '{');
  await expect(app.field('Trial')).toBeEmpty();
  await app.link('Settings').click();
  await composeIn(app.field('Server address'), `${ollama.url}/v1`);
  expect(ollama.requests).toHaveLength(1);
});
