import { readFile } from 'node:fs/promises';
import manifest from '../package.json' with { type: 'json' };
import { examplesIn } from './setup/manual';
import { callTo, text } from './setup/ollama';
import { servePlainly } from './setup/static-server';
import { expect, test } from './setup/test';

test.use({ serviceWorkers: 'allow' });

test('from a sub-folder of a plain server, every part loads, and nothing else is asked', async ({
  unopened: app,
  page,
  context,
  ollama,
  site,
}) => {
  test.slow();
  const server = await servePlainly(process.env.APP_FOLDER);
  const origins = new Set();
  context.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(`${server.url}?host=${ollama.url}`);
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
  await server.close();
  expect(server.misses).toEqual([]);
  // Those of blobs and of Python's frame have none.
  origins.delete('null');
  expect(origins).toEqual(new Set([new URL(server.url).origin, ollama.url, site.url]));
});

test('the build carries the licence of each package that its source imports', async () => {
  const licences = await readFile(`${process.env.APP_FOLDER}/licences.txt`, 'utf8');
  const listed = licences.match(/(?<=^## )\S+(?= \d)/gm);
  const forDevelopment =
    /eslint|playwright|prettier|vite|^@types|^(@sparticuz|axe-core|fake-|fast-check|npm-run|globals|knip|svelte-check|typescript|wabt)|\/(server|sdk-trace)$/;
  const bundled = Object.keys(manifest.devDependencies).filter(
    (name) => !forDevelopment.test(name),
  );
  expect(bundled.filter((name) => !listed.includes(name))).toEqual([]);
  expect(licences).toContain('Fabrice Bellard');
});
