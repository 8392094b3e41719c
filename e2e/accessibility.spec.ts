import axe from 'axe-core';
import { gate, text } from './setup/ollama';
import { expect, test } from './setup/test';
import { tour } from './setup/tour';

const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
const OF_COLOUR = ['color-contrast', 'link-in-text-block'];

/** Colours are the same at every width, and take the longest to check. */
const WITHOUT_COLOUR = Object.fromEntries(OF_COLOUR.map((rule) => [rule, { enabled: false }]));

async function violationsIn(page, which) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  return page.evaluate(async (which) => {
    const options = { ...which, preload: false, resultTypes: ['violations'] };
    const { violations } = await globalThis.axe.run(options);
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }, which);
}

// Dark differs from light in its colours alone.
for (const [width, rules, inDark] of [
  [1440, {}, { runOnly: OF_COLOUR }],
  [390, WITHOUT_COLOUR],
]) {
  test(`every screen passes axe and fits the window: ${width} px${inDark ? ', light and dark' : ''}`, async ({
    unopened: app,
    ollama,
    page,
  }) => {
    test.slow();
    await page.setViewportSize({ width, height: 800 });
    await tour({ app, ollama, page }, async () => {
      expect.soft(await violationsIn(page, { runOnly: WCAG, rules })).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      if (!inDark) return;
      await page.emulateMedia({ colorScheme: 'dark' });
      expect.soft(await violationsIn(page, inDark)).toEqual([]);
      await page.emulateMedia({ colorScheme: 'light' });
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
