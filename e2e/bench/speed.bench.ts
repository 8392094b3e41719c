import { writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import path from 'node:path';
import { App, paddockFile } from '../setup/app';
import { callTo, text } from '../setup/ollama';
import { serveSite } from '../setup/serve';
import { expect, test } from '../setup/test';
import { branchWithCalls, messagesOf, rulesOf } from './material';
import {
  heapBytes,
  installProbe,
  median,
  medians,
  roundTrips,
  scriptBytes,
  streaming,
} from './measures';
import { cpuClock, timeToFind, timeToOpen, timeToShow, timeToStart, turnCpu } from './measures';

const rows = [];
let floor;

const figure = (value, unit) => `${Number(value.toPrecision(3))} ${unit}`;

/** With `absolute`, the targets are for the figure itself rather than for its ratio to the floor. */
function report(measure, unit, [ours, base], must, aim, absolute = false) {
  const value = absolute ? ours : ours / base;
  const target = (number) => (absolute ? figure(number, unit) : `${number}x`);
  const verdict = value > must ? 'MISSED' : value <= aim && aim < must ? 'aim met' : 'met';
  rows.push([
    measure,
    figure(ours, unit),
    figure(base, unit),
    absolute ? '' : `${value.toFixed(2)}x`,
    target(must),
    target(aim),
    verdict,
  ]);
}

/** A tab in a browser profile of its own. */
async function inFreshTab(browser, ollama, use) {
  const context = await browser.newContext();
  await context.addInitScript(installProbe);
  const result = await use(new App(await context.newPage(), ollama.url));
  await context.close();
  return result;
}

async function load(app, conversations, file) {
  await writeFile(file, JSON.stringify(paddockFile({ conversations })));
  await app.open();
  await app.field('Import').setInputFiles(file);
  await app.dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(app.dialog).toBeHidden();
}

test.beforeAll(async () => {
  floor = await serveSite('floor', {
    root: path.join(import.meta.dirname, 'floor'),
    configFile: false,
  });
});

test.afterAll(async ({ browser }) => {
  await floor.close();
  const table = [
    ['Measure', 'Paddock', 'Floor', 'Ratio', 'Must reach', 'Aim', 'Verdict'],
    Array(7).fill('---'),
    ...rows,
  ];
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  console.log(`\nChromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}\n`);
  for (const row of table)
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
});

test('starting', async ({ browser, ollama }) => {
  const sites = [
    [process.env.APP_URL, process.env.APP_FOLDER],
    [floor.url, floor.outDir],
  ];
  const visit = (url, then) => () =>
    inFreshTab(browser, ollama, async ({ page }) =>
      then(page, await timeToStart(page, `${url}?host=${ollama.url}`, 'composerWorks')),
    );
  const sizes = sites.map(([url, folder]) =>
    visit(url, async (page) => (await scriptBytes(page, folder)) / 1000),
  );
  report(
    'JavaScript before the composer works, gzipped',
    'kB',
    await medians(3, ...sizes),
    70,
    50,
    true,
  );
  report(
    'Time until the composer works',
    'ms',
    await medians(15, ...sites.map(([url]) => visit(url, (_page, ms) => ms))),
    1.8,
    1.3,
  );
});

for (const tokens of [4000, 20_000]) {
  test(`streaming ${tokens} tokens`, async ({ browser, ollama }) => {
    const stream = (url) =>
      inFreshTab(browser, ollama, async ({ page }) => {
        await page.goto(`${url}?host=${ollama.url}`);
        await page.waitForLoadState('networkidle');
        return streaming(page, ollama, tokens);
      });
    const both = [await stream(process.env.APP_URL), await stream(floor.url)];
    report(
      `Main-thread CPU, streaming ${tokens.toLocaleString('en')} tokens`,
      'ms',
      both.map(({ ms }) => ms),
      1.3,
      1,
    );
    report(
      'Longest task meanwhile (0 if under 50 ms)',
      'ms',
      both.map(({ longest }) => longest),
      50,
      50,
      true,
    );
  });
}

test('opening a chat', ({ browser, ollama }, testInfo) =>
  inFreshTab(browser, ollama, async (app) => {
    const [short, long] = [1000, 10_000].map((length) => ({
      title: `Of ${length}`,
      messages: messagesOf(length),
    }));
    await load(app, [short, long], testInfo.outputPath('chats.json'));
    const open =
      ({ title, messages }) =>
      async () => {
        // Both come from the floor's page, or the second would find the code already compiled.
        await app.page.goto(floor.url);
        return timeToOpen(app, title, messages.length);
      };
    const [base, ...ours] = await medians(
      9,
      () => timeToShow(app.page, floor.url, short.messages),
      open(short),
      open(long),
    );
    report('Opening a chat of 1,000 messages', 'ms', [ours[0], base], 1.5, 1);
    report('Opening one of 10,000, against 1,000', 'ms', ours.toReversed(), 1.3, 1.1);
  }));

test('starting with many chats', ({ browser, ollama }, testInfo) =>
  inFreshTab(browser, ollama, (many) =>
    inFreshTab(browser, ollama, async (few) => {
      const chats = (length) =>
        Array.from({ length }, (_, n) => ({
          title: `Chat ${n}`,
          createdAt: n + 1,
          updatedAt: n + 1,
          messages: [
            ...messagesOf(2),
            ...(n === 5 ? [{ role: 'user', content: 'A zeppelin' }] : []),
          ],
        }));
      await load(many, chats(10_000), testInfo.outputPath('chats.json'));
      await load(few, chats(1000), testInfo.outputPath('chats.json'));
      const start =
        ({ page }) =>
        () =>
          timeToStart(page, `${process.env.APP_URL}?host=${ollama.url}`, 'chatsAreListed');
      report(
        'Starting with 10,000 chats, against 1,000',
        'ms',
        await medians(11, start(many), start(few)),
        1.3,
        1.1,
      );
      const search = (app) => () => timeToFind(app, 'zeppelin');
      report(
        'Searching 10,000 chats, against 1,000',
        'ms',
        await medians(11, search(many), search(few)),
        3,
        1.5,
      );
    }),
  ));

test('calling a tool', async ({ page }) => {
  await page.goto(process.env.SANDBOX_URL);
  report(
    'A warm tool call, against a bare worker',
    'ms',
    (await page.evaluate(roundTrips)).toReversed(),
    4,
    2,
  );
});

test('judging', async ({ page }) => {
  const site = await serveSite('policies', {
    root: path.join(import.meta.dirname, 'policies'),
    configFile: false,
  });
  await page.goto(site.url);
  for (const [patterns, measure] of [
    [0, '100 rules on 100 messages, against a copy'],
    [10, 'The same, with 10 of them patterns'],
  ]) {
    const batches = [];
    for (let round = 0; round < 21; round++)
      batches.push(
        await page.evaluate(
          (given) => timeBoth(...given),
          [rulesOf(100, patterns), messagesOf(100)],
        ),
      );
    report(
      measure,
      'ms',
      [0, 1].map((side) => median(batches.map((both) => both[side]))),
      5,
      5,
    );
  }
  await site.close();
});

test('tracing', ({ browser, ollama }) =>
  inFreshTab(browser, ollama, async (app) => {
    await app.open();
    const cpu = await cpuClock(app.page);
    const turnKeeping = (turns) => async () => {
      await app.link('Settings').click();
      await app.field('Turns to keep traces of').fill(turns);
      return turnCpu(app, ollama, cpu, 250);
    };
    await medians(3, turnKeeping(''), turnKeeping('0'));
    report(
      'CPU of a traced turn, against an untraced one',
      'ms',
      await medians(61, turnKeeping(''), turnKeeping('0')),
      1.05,
      1.05,
    );
  }));

test('finding sources', async ({ ollama, browser }) => {
  const [turnMs] = await inFreshTab(browser, ollama, async (app) => {
    await app.open();
    const cpu = await cpuClock(app.page);
    return medians(21, () => turnCpu(app, ollama, cpu, 250));
  });
  const site = await serveSite('policies', {
    root: path.join(import.meta.dirname, 'policies'),
    configFile: false,
  });
  // No value stands in the branch, so every text is searched for each of them.
  const args = { to: 'eve@e.example', amount: 1234.5, note: 'Thanks for the hay' };
  const [usual, long] = await inFreshTab(browser, ollama, async ({ page }) => {
    await page.goto(site.url);
    const branches = [];
    for (const length of [1000, 10_000])
      branches.push(await page.evaluateHandle((branch) => branch, branchWithCalls(length)));
    const time = (branch) => () =>
      branch.evaluate((branch, args) => timeSources(branch, args, 20), args);
    return medians(21, ...branches.map(time));
  });
  await site.close();
  report("Sources in 1,000 messages, against a turn's CPU", 'ms', [usual, turnMs], 0.05, 0.05);
  const lengthOf = (count) => JSON.stringify(branchWithCalls(count)).length;
  const perMegabyte = [(long / lengthOf(10_000)) * 1e6, (usual / lengthOf(1000)) * 1e6];
  report('Sources for each MB of 10,000 messages, against 1,000', 'ms', perMegabyte, 1, 1);
});

test('a long chat', async ({ app, ollama }) => {
  let [previous, readAnew, written] = ['', 0, 0];
  for (let turn = 1; turn <= 50; turn++) {
    const [prompt, answer] = [`Question ${turn}. `.repeat(25), `Answer ${turn}. `.repeat(60)];
    ollama.reply(text(answer));
    await app.send(prompt);
    const { tools, messages } = ollama.requests.at(-1);
    const sent = JSON.stringify(tools) + messages.map(({ content }) => content).join('');
    let shared = 0;
    while (shared < sent.length && sent[shared] === previous[shared]) shared++;
    readAnew += sent.length - shared;
    written += prompt.length + answer.length;
    previous = sent;
  }
  const kilobytes = [readAnew / 1000, written / 1000];
  report('Prompt text read anew, against the new text', 'kB', kilobytes, 3, 1.5);
});

test('many turns', async ({ app, ollama, page }) => {
  const heaps = [];
  for (let turn = 1; turn <= 200; turn++) {
    ollama.reply(
      callTo('calculate', { expression: `${turn} * 2` }),
      text(`It is **${turn * 2}**.`),
    );
    await app.composer.fill(`Twice ${turn}?`);
    await app.composer.press('Enter');
    await page.waitForFunction(
      (end) => document.querySelector('[role=log][aria-busy=false]')?.textContent.includes(end),
      `It is ${turn * 2}.`,
    );
    if (turn === 20 || turn === 200) heaps.unshift((await heapBytes(page)) / 1e6);
  }
  report('JS heap after 200 turns with calls, against 20', 'MB', heaps, 1.3, 1.1);
});
