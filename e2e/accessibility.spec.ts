import AxeBuilder from '@axe-core/playwright';
import { gate, text } from './setup/ollama';
import { expect, test } from './setup/test';
import { tour } from './setup/tour';

for (const [colorScheme, width] of [
  ['light', 1440],
  ['dark', 1440],
  ['light', 390],
]) {
  test(`every screen passes axe and fits the window: ${colorScheme}, ${width} px`, async ({
    unopened: app,
    ollama,
    page,
  }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await tour({ app, ollama, page }, async () => {
      const axe = new AxeBuilder({ page })
        .options({ preload: false })
        .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa']);
      const { violations } = await axe.setLegacyMode().analyze();
      expect
        .soft(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)))
        .toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });
  });
}

test('a finished reply is announced once, not token by token', async ({ app, ollama }) => {
  await expect(app.composer).toBeVisible();
  const said = await app.listen();
  const pause = gate();
  ollama.reply([text('One two'), pause, text(' three.')]);
  await app.begin('Count');
  await expect(app.log).toContainText('One two');
  pause.open();
  await app.settled();
  expect(await said.jsonValue()).toEqual(['One two three.']);
});
