import { readFile } from 'node:fs/promises';
import manifest from '../package.json' with { type: 'json' };
import { App } from './setup/app';
import { examplesIn } from './setup/manual';
import { callTo, text } from './setup/ollama';
import { servePlainly } from './setup/static-server';
import { expect, test as base } from './setup/test';
import { openForVoice, say, startVoice } from './setup/voice';

const test = base.extend({
  /** A plain server. A test fails if it is asked for a file that it lacks. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  async plain({}, use) {
    const server = await servePlainly(process.env.APP_FOLDER);
    await use({ url: server.url, origin: new URL(server.url).origin });
    await server.close();
    expect(server.misses).toEqual([]);
  },
  unopened: ({ page, ollama, plain }, use) => use(new App(page, ollama.url, plain.url)),
});

test.use({ serviceWorkers: 'allow' });

test('from a sub-folder of a plain server, every part loads, and nothing else is asked', async ({
  unopened: app,
  page,
  origins,
  ollama,
  plain,
  site,
}) => {
  test.slow();
  await app.open();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);

  const source = examplesIn('docs/tools.md')[2];
  await app.import({ tools: [{ name: 'count_words', language: 'python', source }] });
  ollama.reply(
    [callTo('calculate', { expression: '6 * 7' }), callTo('count_words', { url: site.url })],
    text('$x^2$ ![far](https://far.example/a.png)\n\n```js\nconst a = 1;\n```'),
  );
  site.answer = () => new Response('one two three');
  await app.begin('Go');
  await app.approve();
  await app.settled();
  await expect(app.articles('tool')).toHaveText([/→ 42/, /→ 3/]);
  await expect(app.log.locator('math')).toHaveCount(1);
  await expect(app.log.locator('.keyword')).toHaveText('const');

  await app.button('Editor').click();
  await expect(app.field('Source')).toBeVisible();
  for (const name of ['Tools', 'Policies', 'Agents', 'Evals', 'Models', 'Monitor', 'Settings']) {
    await app.link(name).click();
    await expect(page.getByRole('heading', { name, exact: true }).first()).toBeVisible();
  }
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(origins).toEqual(new Set([plain.origin, ollama.url, site.url]));
});

test('there it listens and speaks', async ({
  unopened: app,
  page,
  origins,
  ollama,
  plain,
  audio,
}) => {
  audio.recognise = () => 'Hello';
  ollama.reply(text('Yes.'));
  await openForVoice(app, audio);
  await app.field('Spoken by').selectOption('flite');
  await startVoice(app, 'Talk hands-free');
  await say(page, 'Good morning to you');
  await page.waitForFunction(() => window.microphone.sounds.length > 0);
  await expect(app.articles()).toHaveText([/Hello/, /Yes\./]);
  expect(origins).toEqual(new Set([plain.origin, ollama.url, audio.url]));
});

test('there a real model answers in the tab', async ({ unopened: app, origins, ollama, plain }) => {
  test.skip(!process.env.PADDOCK_TEST_GGUF, 'PADDOCK_TEST_GGUF names no file.');
  test.slow();
  await ollama.close();
  await app.open();
  await app.button('Run a model in this tab').click();
  await app.field('GGUF file').setInputFiles(process.env.PADDOCK_TEST_GGUF);
  await app.page.getByRole('button', { name: /^Model: .*@tab$/ }).waitFor();
  await app.begin('Hi');
  await app.articles('assistant').locator('p:not(.muted)').first().waitFor();
  expect(origins).toEqual(new Set([plain.origin, ollama.url]));
});

test('the build carries the licence of each package that its source imports', async () => {
  const licences = await readFile(`${process.env.APP_FOLDER}/licences.txt`, 'utf8');
  const listed = licences.match(/(?<=^## )\S+(?= \d)/gm);
  const forDevelopment =
    /eslint|playwright|prettier|vite|^@types|^(@sparticuz|axe-core|fake-|fast-check|npm-run|globals|knip|svelte-check|typescript|wabt)|\/(server|sdk-trace)$/;
  const forTests = /^(pdf-lib|openai)$|\/server-(everything|filesystem)$/;
  const forCommand = /^(cross-spawn|esbuild-wasm|ws)$/;
  const bundled = Object.keys(manifest.devDependencies).filter(
    (name) => ![forDevelopment, forTests, forCommand].some((pattern) => pattern.test(name)),
  );
  expect(bundled.filter((name) => !listed.includes(name))).toEqual([]);
  expect(licences).toContain('Fabrice Bellard');
});
