import { open, rm } from 'node:fs/promises';
import { cpus } from 'node:os';
import { gptChat, gptSays } from '../../src/exchange/chats/exports.fixture';
import { App } from '../setup/app';
import { expect, test } from '../setup/test';

const BYTES = 200_000_000;
const MESSAGES = 20;
const SENTENCE = 'The “north” field gave **42** bales, and the "low" one\nonly 17. ';

/** Writes an export in ChatGPT's shape, and gives the number of its conversations. */
async function writeExport(path) {
  const file = await open(path, 'w');
  let chats = 0;
  for (let bytes = 0; bytes < BYTES; chats++) {
    const messages = Array.from({ length: MESSAGES }, (_, at) =>
      gptSays(at % 2 ? 'assistant' : 'user', `${chats}. ${SENTENCE.repeat(at % 2 ? 35 : 4)}`, {
        id: crypto.randomUUID(),
        create_time: 1_700_000_000 + chats * 100 + at,
        status: 'finished_successfully',
        recipient: 'all',
        metadata: { model_slug: 'any', request_id: crypto.randomUUID(), citations: [] },
      }),
    );
    const chat = { id: crypto.randomUUID(), ...gptChat(`Chat ${chats}`, ...messages) };
    bytes += (await file.write(`${chats ? ',' : '['}${JSON.stringify(chat)}`)).bytesWritten;
  }
  await file.write(']');
  await file.close();
  return chats;
}

/** Watched from inside, because Playwright's own polling would run on the thread that is measured. */
function watchPage() {
  const tasks = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: 'longtask' });
  const times = {};
  function expect(selector) {
    times[selector] = new Promise((resolve) => {
      const check = () => document.querySelector(selector) && resolve(performance.now());
      new MutationObserver(check).observe(document, { subtree: true, childList: true });
    });
  }
  return { tasks, times, expect };
}

test('importing 200 MB', async ({ playwright, launchOptions, viewport, ollama }, testInfo) => {
  // A profile on disk, as a user has. A private one keeps its database in memory, by other code.
  const profile = testInfo.outputPath('profile');
  const context = await playwright.chromium.launchPersistentContext(profile, {
    ...launchOptions,
    viewport,
  });
  const page = await context.newPage();
  const app = await new App(page, ollama.url).open();
  const path = testInfo.outputPath('conversations.json');
  const chats = await writeExport(path);
  await expect(app.button('3 tools')).toBeVisible();
  const watch = await page.evaluateHandle(watchPage);
  const stages = [];

  /** Each stage ends when the page first has what its selector names. */
  async function measure(begin, ends) {
    const selectors = Object.values(ends);
    let from = await watch.evaluate(
      (watch, selectors) => (selectors.forEach(watch.expect), performance.now()),
      selectors,
    );
    await begin();
    for (const [stage, selector] of Object.entries(ends)) {
      const to = await watch.evaluate((watch, selector) => watch.times[selector], selector);
      stages.push({ stage, from, to });
      from = to;
    }
  }
  const choose = () => app.field('Import').setInputFiles(path);
  const accept = () => app.dialog.getByRole('button', { name: 'Import', exact: true }).click();

  await measure(choose, { 'Reading, until the review': 'dialog h3' });
  await expect(app.dialog).toContainText(`${chats.toLocaleString('en')} conversations`);
  await measure(accept, {
    'Storing, until the chats are listed': 'nav .list a',
    'Drawing the first chat': 'article strong',
  });
  await expect(app.dialog).toBeHidden();
  await measure(choose, { 'The same file again, until the review': 'dialog h3' });
  await expect(app.dialog).toContainText(`${chats.toLocaleString('en')} here already`);

  const tasks = await watch.evaluate(({ tasks }) => tasks.map((task) => task.toJSON()));
  const rows = stages.map(({ stage, from, to }) => ({
    Stage: stage,
    'Time (s)': Number(((to - from) / 1000).toFixed(1)),
    'Longest task (ms, 0 if under 50)': Math.max(
      0,
      ...tasks
        .filter(({ startTime }) => startTime >= from && startTime < to)
        .map(({ duration }) => duration),
    ),
  }));
  console.log(`\nChromium ${context.browser().version()}, ${cpus().length} × ${cpus()[0].model}`);
  console.log(`${chats} conversations of ${MESSAGES} messages`);
  console.table(rows);
  await context.close();
  for (const large of [path, profile]) await rm(large, { recursive: true });
});
