import { cp, readFile, writeFile } from 'node:fs/promises';
import { callTo, gate, text } from './setup/ollama';
import { servePlainly } from './setup/static-server';
import { expect, test } from './setup/test';

test.use({ serviceWorkers: 'allow' });

/** Opens a copy of the site, in a folder, that the test may change or take away. */
async function openCopy({ page, ollama }, outDir) {
  await cp(process.env.APP_FOLDER, outDir, { recursive: true });
  const server = await servePlainly(outDir);
  await page.goto(`${server.url}?host=${ollama.url}`);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return server;
}

const cachedIn = (page) =>
  page.evaluate(async () => {
    const requests = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return requests
      .flat()
      .map(({ url }) => url)
      .join();
  });

test('it can be installed, works without its server, and keeps large parts only once used', async ({
  unopened: app,
  page,
  ollama,
}, testInfo) => {
  const server = await openCopy({ page, ollama }, testInfo.outputPath('site'));
  const { errors, data } = await (
    await page.context().newCDPSession(page)
  ).send('Page.getAppManifest');
  expect([errors, JSON.parse(data).display]).toEqual([[], 'standalone']);
  expect(await cachedIn(page)).not.toMatch(/typeset|KaTeX/);
  ollama.reply(text('$x^2$'), callTo('calculate', { expression: '1 + 1' }), text('Two'));
  await app.send('A formula');
  await expect.poll(() => cachedIn(page)).toMatch(/typeset.*\.js/);
  await expect.poll(() => cachedIn(page)).toMatch(/typeset[^,]*\.css/);

  await server.close();
  await page.reload();
  await expect(app.log.locator('math')).toHaveCount(1);
  await app.send('1 + 1?');
  await expect(app.articles('tool')).toContainText('→ 2');
  await app.button('Editor').click();
  await expect(app.field('Source')).toBeVisible();
});

test('an update waits for the turn, in whichever tab that runs', async ({
  unopened: app,
  page,
  ollama,
}, testInfo) => {
  const site = testInfo.outputPath('site');
  const server = await openCopy({ page, ollama }, site);
  const pause = gate();
  ollama.reply([text('Slow'), pause, text(' answer')]);
  await app.begin('Go');
  await expect(app.log).toContainText('Slow');

  await writeFile(`${site}/sw.js`, `${await readFile(`${site}/sw.js`)}\n// A newer version`);
  const other = await app.inNewTab();
  await other.page.evaluate(async () =>
    (await navigator.serviceWorker.ready).update().then(() => {}),
  );
  await other.button('Update').click();
  await expect(other.page.getByText('The update has to wait')).toBeVisible();
  pause.open();
  await app.settled();
  await Promise.all([page.waitForEvent('load'), other.button('Update').click()]);
  await expect(app.articles()).toHaveText(['Go', 'Slow answer']);
  await server.close();
});
