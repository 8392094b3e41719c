import { gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

test('a menu takes the arrow keys and a first letter, and gives the focus back', async ({
  app,
  ollama,
  page,
}) => {
  ollama.reply(text('Hello'));
  await app.send('Hi');
  await page.getByRole('button', { name: 'This chat' }).press('ArrowDown');
  const item = (name) => page.getByRole('menu').getByRole('menuitem', { name });
  await expect(item('Replay')).toBeFocused();
  for (const [key, name] of [
    ['ArrowUp', 'Delete'],
    ['ArrowDown', 'Replay'],
    ['p', 'Pin'],
    ['End', 'Delete'],
  ]) {
    await page.keyboard.press(key);
    await expect(item(name)).toBeFocused();
  }
  await page.keyboard.press('Escape');
  await expect(app.button('This chat')).toBeFocused();
});

test('the first tool comes from an example, and the focus survives its removal and Undo', async ({
  app,
  page,
}) => {
  await app.link('Tools').click();
  await expect(page.getByRole('heading', { name: 'Sample: bank' })).toBeVisible();
  await app.button('Start from this example').click();
  await expect(app.field('Source')).toContainText('Hello');
  for (const name of ['Delete', 'Undo']) {
    await app.button(name).press('Enter');
    await expect(app.toggle('greet')).toBeVisible({ visible: name === 'Undo' });
    await expect(page.locator('main :focus')).toHaveCount(1);
  }
});

test("a rule is said as a sentence, and its form offers the tool's parameters", async ({ app }) => {
  await app.link('Policies').click();
  await app.field('Look at').selectOption('the argument add_months');
  await expect(app.field('In words')).toHaveText(
    'Deny tool calls of date_math if the argument add_months is greater than 36525.',
  );
});

test('a slow model is said to be reading, and a notice without an action goes by itself', async ({
  unopened,
  ollama,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.clock.install();
  const app = await unopened.open();
  const pause = gate();
  ollama.reply([pause, text('Hello')]);
  await app.begin('Hi');
  await expect(app.log).toContainText('Waiting for the model');
  await page.clock.fastForward(5000);
  await expect(app.log).toContainText(/reading a prompt of about \d+ tokens/);
  pause.open();
  await app.settled();

  await app.button('This chat').click();
  await app.button('Copy as Playwright test').click();
  await expect(app.button('Dismiss')).toBeVisible();
  await page.clock.fastForward(9000);
  await expect(app.button('Dismiss')).toBeHidden();
});
