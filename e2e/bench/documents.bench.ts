import { cpus } from 'node:os';
import { paddock, saved } from '../setup/command';
import { asFile, makePdf } from '../setup/documents';
import { callTo, text } from '../setup/ollama';
import { expect, test } from '../setup/test';
import { median } from './measures';

/** Gives the time from choosing a file to seeing it attached, and the longest task of the main thread meanwhile. */
async function timeToAttach(app, page, file) {
  await page.reload();
  await expect(app.button('3 tools')).toBeVisible();
  const watch = await page.evaluateHandle(() => {
    const tasks = [];
    let start;
    new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({
      type: 'longtask',
    });
    addEventListener('change', () => (start = performance.now()), true);
    const done = new Promise((resolve) => {
      new MutationObserver(() => {
        if (!document.querySelector('[aria-label=Attachments]')) return;
        const durations = tasks
          .filter(({ startTime }) => startTime >= start)
          .map(({ duration }) => duration);
        resolve({ ms: performance.now() - start, longestTask: Math.max(0, ...durations) });
      }).observe(document, { subtree: true, childList: true });
    });
    return { done };
  });
  await app.field('Attach files').setInputFiles(file);
  const measured = await watch.evaluate(({ done }) => done);
  await app.button(`Remove ${file.name}`).click();
  return measured;
}

test('reading a PDF', async ({ app, page }) => {
  const runs = { 50: [], 500: [] };
  for (let round = 0; round < 3; round++)
    for (const pages of [50, 500])
      runs[pages].push(await timeToAttach(app, page, asFile('a.pdf', await makePdf(pages))));
  const [small, large] = [50, 500].map((pages) => median(runs[pages].map(({ ms }) => ms)));
  const longestTask = Math.max(...runs[500].map((run) => run.longestTask));
  console.log({ cores: cpus().length, small, large, ratio: large / small, longestTask });
  expect.soft(large / small).toBeLessThanOrEqual(12);
  expect.soft(longestTask).toBeLessThanOrEqual(100);
});

test('querying a large table', async ({ ollama }) => {
  const printPeakMemory =
    'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  async function measure(rowCount) {
    const rows = Array.from(
      { length: rowCount },
      (_, index) => `${index};yard ${index % 7};1.000,50`,
    );
    const file = await saved('feed.csv', `id;yard;kg\n${rows.join('\n')}`);
    ollama.reply(callTo('query_sql', { sql: 'SELECT sum(kg) AS kg FROM feed' }), text('Done'));
    const start = performance.now();
    const { err } = await paddock(['run', '--host', ollama.url, '--document', file, 'Sum'], {
      env: { NODE_OPTIONS: `--import=${encodeURI(printPeakMemory)}` },
    });
    expect(ollama.requests.at(-1).messages.at(-1).content).toContain(`"kg":${rowCount * 1000.5}`);
    return { ms: performance.now() - start, peakMiB: Number(/peak (\d+)/.exec(err)[1]) / 1024 };
  }
  const [small, large] = [await measure(100_000), await measure(1_000_000)];
  console.log({ small, large });
  expect.soft(large.ms / small.ms).toBeLessThanOrEqual(12);
  expect.soft(large.peakMiB / small.peakMiB).toBeLessThanOrEqual(12);
});
