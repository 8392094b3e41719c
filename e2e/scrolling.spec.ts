import { gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const lines = (word, count = 60) =>
  Array.from({ length: count }, (_, n) => `${word} ${n + 1}.`).join('\n\n');
const topOf = (page) => page.locator('.scroller').evaluate(({ scrollTop }) => scrollTop);
const longChat = (length) => ({
  title: 'Long',
  messages: Array.from({ length }, (_, n) => ({
    role: n % 2 ? 'assistant' : 'user',
    content: `Line ${n}.`,
  })),
});

test('the view stays where the user scrolled to, until they return or send', async ({
  app,
  ollama,
  page,
}) => {
  const [first, second] = [gate(), gate()];
  ollama.reply(
    [text(lines('Early')), first, text(`\n\n${lines('Late')}`)],
    [text(lines('Next')), second, text(`\n\n${lines('Last')}`)],
  );
  await app.begin('Go');
  await expect(app.log.getByText('Early 60.')).toBeInViewport();
  await page.locator('.scroller').evaluate((scroller) => scroller.scrollBy(0, -300));
  await expect(app.button('Go to the end')).toBeVisible();
  const top = await topOf(page);
  first.open();
  await app.settled();
  await expect(app.log.getByText('Late 60.')).not.toBeInViewport();
  expect(await topOf(page)).toBe(top);

  await app.begin('More');
  await expect(app.log.getByText('Next 60.')).toBeInViewport();
  await app.log.getByText('Next 60.').hover();
  await page.mouse.wheel(0, -500);
  await expect(app.button('Go to the end')).toBeVisible();
  await page.mouse.wheel(0, 5000);
  await expect(app.button('Go to the end')).toBeHidden();
  second.open();
  await expect(app.log.getByText('Last 60.')).toBeInViewport();
});

test('the view goes on following when the thinking folds away', async ({ app, ollama }) => {
  const pause = gate();
  ollama.reply([{ thinking: lines('Thought') }, pause, text(lines('Answer'))]);
  await app.begin('Go');
  await expect(app.log.getByText('Thought 60.')).toBeInViewport();
  pause.open();
  await expect(app.log.getByText('Answer 60.')).toBeInViewport();
  await expect(app.log.getByText('Thought 60.')).toHaveCount(0);
});

test('a long chat opens at its end, draws little, and can be read back to its start', async ({
  app,
  page,
}) => {
  await app.import({ conversations: [longChat(400)] });
  await page.reload();
  await expect(app.log.getByText('Line 399.')).toBeInViewport();
  const scrollUp = () => page.locator('.scroller').evaluate((scroller) => scroller.scrollTo(0, 0));
  await expect
    .poll(async () => (await scrollUp(), app.articles().first().innerText()), { intervals: [20] })
    .toBe('Line 0.');
  expect(await app.articles().count()).toBeLessThanOrEqual(120);
  await app.button('Go to the end').click();
  await expect(app.log.getByText('Line 399.')).toBeInViewport();
  expect((await app.export()).conversations[0].messages).toHaveLength(400);
});

test('earlier messages arrive without moving what is being read', async ({ app, page }) => {
  await app.import({ conversations: [longChat(400)] });
  await expect(app.log.getByText('Line 399.')).toBeInViewport();
  const [name, y] = await page.locator('.scroller').evaluate((scroller) => {
    scroller.scrollTo(0, 0);
    const first = scroller.querySelector('article');
    return [first.innerText, first.getBoundingClientRect().y];
  });
  await expect(app.articles().first()).not.toHaveText(name);
  expect((await app.articles().filter({ hasText: name }).boundingBox()).y).toBeCloseTo(y, -0.5);
});

test('search finds a message early in a long chat, on a branch that is not on show', async ({
  app,
  page,
}) => {
  const { messages } = longChat(1000);
  const fork = { role: 'user', content: 'The café in Saltby', parent: 'm100' };
  await app.import({
    conversations: [
      { title: 'Other', messages: [] },
      { title: 'Long', leaf: 'm1000', messages: [...messages, fork] },
    ],
  });
  for (const [query, found] of [
    ['cafe saltby', fork.content],
    ['"line 300."', 'Line 300.'],
  ]) {
    await page.keyboard.press('ControlOrMeta+k');
    await page.getByRole('combobox').fill(query);
    await expect(page.getByRole('option')).toHaveText([new RegExp(`Long.*${found}`)]);
    await page.keyboard.press('Enter');
    await expect(app.log.getByText(found)).toBeInViewport();
  }
});
