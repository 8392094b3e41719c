import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { callTo } from '../setup/ollama';
import { pacedReply } from './material';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of each measure, taken in turns so that a busy moment costs all alike. */
export async function medians(rounds, ...measures) {
  const results = measures.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measures.entries()) results[index].push(await measure());
  }
  return results.map(median);
}

/** Gives a page `painted(isThere)`: the time at the end of the first frame that shows something. */
export function installProbe() {
  globalThis.painted = (isThere) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(check);
      function check() {
        if (!isThere()) return;
        observer.disconnect();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        requestAnimationFrame(() => port2.postMessage(null));
      }
      observer.observe(document, { subtree: true, childList: true, characterData: true });
      check();
    });
  globalThis.composerWorks = painted(() => document.querySelector('textarea'));
  globalThis.chatsAreListed = painted(
    () => document.querySelector('textarea') && document.querySelector('nav .list a'),
  );
}

/** From the start of a navigation until something that the probe waits for. */
export async function timeToStart(page, url, moment) {
  await page.goto('about:blank');
  await page.goto(url);
  return page.evaluate((moment) => globalThis[moment], moment);
}

/** Every script that had arrived by the time that the composer worked, needed for it or not. */
export async function scriptBytes(page, folder) {
  const paths = await page.evaluate(async () => {
    const moment = await globalThis.composerWorks;
    const arrived = performance
      .getEntriesByType('resource')
      .filter(({ responseEnd }) => responseEnd <= moment);
    return arrived.map(({ name }) => new URL(name).pathname).filter((path) => path.endsWith('.js'));
  });
  return [...new Set(paths)].reduce(
    (sum, path) => sum + gzipSync(readFileSync(folder + path)).length,
    0,
  );
}

export async function streaming(page, ollama, tokens) {
  ollama.intercept = ({ method, url }) =>
    method === 'POST' && url.endsWith('/chat') ? pacedReply(tokens) : undefined;
  const cpu = await cpuClock(page);
  await page.getByLabel('Message', { exact: true }).fill('Go');
  // Watched from inside, because Playwright's own polling would run on the thread that is measured.
  const watch = await page.evaluateHandle(() => {
    const log = document.querySelector('[role=log]');
    const watch = { longest: 0 };
    new PerformanceObserver(
      (tasks) =>
        (watch.longest = Math.max(
          watch.longest,
          ...tasks.getEntries().map((task) => task.duration),
        )),
    ).observe({ type: 'longtask' });
    const ended = new Promise((resolve) =>
      new MutationObserver(() => log.ariaBusy === 'false' && resolve()).observe(log, {
        attributes: true,
      }),
    );
    return Object.assign(watch, { ended: ended.then(() => painted(() => true)) });
  });
  const before = await cpu();
  await page.keyboard.press('Enter');
  const longest = await watch.evaluate(async (watch) => (await watch.ended, watch.longest));
  const ms = (await cpu()) - before;
  await expect(page.locator('article').last()).toContainText(/Field|field|bales/);
  ollama.intercept = () => undefined;
  return { ms, longest };
}

/** From a click on a chat's link until its last message is on screen. */
export async function timeToOpen(app, title, length) {
  await app.open();
  await expect(app.button('Model: pony:3b')).toBeVisible();
  return app.link(title).evaluate(async (link, end) => {
    const started = performance.now();
    link.click();
    return (
      (await painted(() =>
        [...document.querySelectorAll('article')].at(-1)?.textContent.includes(end),
      )) - started
    );
  }, `End of ${length}.`);
}

/** From the input of a word, in a page that has just been opened, until the first result is on screen. */
export async function timeToFind(app, word) {
  await app.open();
  await app.button('Search and commands').click();
  return app.page.getByRole('combobox', { name: 'Search' }).evaluate(async (input, word) => {
    const started = performance.now();
    input.value = word;
    input.dispatchEvent(new Event('input', { bubbles: true }));
    return (await painted(() => document.querySelector('mark'))) - started;
  }, word);
}

export async function timeToShow(page, url, messages) {
  await page.goto(url);
  await page.evaluate(
    (texts) => ((globalThis.texts = texts), globalThis.composerWorks),
    messages.map(({ content }) => content),
  );
  return page.evaluate(async () => {
    const started = performance.now();
    show(texts);
    return (await painted(() => true)) - started;
  });
}

/** Runs in the sandbox's page. Calls come at intervals, as a model's do, and the clock is coarse, so this is a mean. */
export async function roundTrips() {
  const source = 'onmessage = ({ data }) => postMessage(data.a + data.b)';
  const bare = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  const limits = { timeMs: 10_000, memoryMiB: 64, resultBytes: 2 ** 20 };
  const calls = [
    () =>
      new Promise(
        (resolve) => (
          (bare.onmessage = ({ data }) => resolve(data)),
          bare.postMessage({ a: 1, b: 2 })
        ),
      ),
    async () =>
      (
        await sandbox.run(
          { source: 'export default async ({ a, b }) => a + b', argsJson: '{"a":1,"b":2}', limits },
          {},
        )
      ).value,
  ];
  const times = [[], []];
  for (let round = -30; round < 200; round++) {
    for (const [index, call] of calls.entries()) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      const started = performance.now();
      if (Number(await call()) !== 3) throw new Error('Wrong sum');
      if (round >= 0) times[index].push(performance.now() - started);
    }
  }
  return times.map((all) => all.reduce((sum, ms) => sum + ms) / all.length);
}

export async function heapBytes(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize;
}

/** A function that gives the CPU time of a page's main thread so far, in ms. */
export async function cpuClock(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  return async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')
      .value * 1000;
}

/** The CPU time of a turn with a call, a decision and a streamed reply, in a new chat, until it is stored and painted. */
export async function turnCpu(app, ollama, cpu, tokens) {
  await app.button('New chat').click();
  await app.composer.fill('Go');
  ollama.reply(callTo('date_math', { add_days: 1 }));
  const steps = ollama.requests.length;
  ollama.intercept = ({ method, url }) =>
    method === 'POST' && url.endsWith('/chat') && ollama.requests.length > steps + 1
      ? pacedReply(tokens)
      : undefined;
  const watch = await app.page.evaluateHandle(() => ({
    ended: new Promise((resolve) => {
      const log = document.querySelector('[role=log]');
      new MutationObserver(() => log.ariaBusy === 'false' && resolve(painted(() => true))).observe(
        log,
        { attributes: true },
      );
    }),
  }));
  const before = await cpu();
  await app.page.keyboard.press('Enter');
  // A read waits for the writes before it, so storing the trace is counted too.
  await watch.evaluate(async ({ ended }) => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    await ended;
    const database = await done(indexedDB.open('paddock'));
    await done(database.transaction('turns').objectStore('turns').count());
    database.close();
  });
  return (await cpu()) - before;
}
