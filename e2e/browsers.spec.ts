// What other browsers lack or refuse, brought about in Chromium.
import { tool } from './setup/app';
import { text } from './setup/ollama';
import { expect, test } from './setup/test';

test('without field-sizing, anchor positioning and AbortSignal.any, the composer grows, popovers stay by their buttons, and a turn runs', async ({
  unopened,
  ollama,
  page,
  context,
}) => {
  await context.addInitScript(() => {
    CSS.supports = () => false;
    delete AbortSignal.any;
  });
  await context.route('**/*.css', async (route) => {
    const css = await (await route.fetch()).text();
    await route.fulfill({
      contentType: 'text/css',
      body: css.replace(/field-sizing|position-area/g, 'unknown'),
    });
  });
  const app = await unopened.open();
  const height = async () => (await app.composer.boundingBox()).height;
  const oneLine = await height();
  await app.composer.fill('1\n2\n3\n4');
  await expect.poll(height).toBeGreaterThan(oneLine * 2);
  ollama.reply(text('Hello'));
  await app.press('Send');
  await expect(app.articles('assistant')).toHaveText('Hello');
  await expect.poll(height).toBeLessThan(oneLine + 2);

  await app.button('3 tools').click();
  const button = await app.button('3 tools').boundingBox();
  await expect
    .poll(async () => {
      const { x, y, height } = await page.locator(':popover-open').boundingBox();
      return Math.abs(x - button.x) + Math.abs(y + height - button.y);
    })
    .toBeLessThan(8);
});

test('files and stored values are kept in a browser that refuses Blobs in IndexedDB', async ({
  context,
  app,
  page,
  call,
}) => {
  await app.import({
    tools: [
      tool(
        'note',
        "await host.store.set('a', await host.files.read('a.txt')); return host.store.get('a')",
      ),
    ],
  });
  await context.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value?.blob instanceof Blob)
        throw new DOMException('Error preparing Blob/File data', 'UnknownError');
      return put.call(this, value, key);
    };
  });
  await page.reload();
  await app.upload('a.txt', 'Hay');
  await page.reload();
  expect(await call('note', {}, 'Allow once', 'Allow once')).toBe('Hay');
});

test('a browser that may evict the data is said to, once there is a chat', async ({
  app,
  ollama,
  page,
}) => {
  await page.evaluate(() => (navigator.storage.persisted = async () => false));
  await expect(app.link('Keep them safe')).toBeHidden();
  ollama.reply(text('Hello'));
  await app.send('Hi');
  await app.link('Keep them safe').click();
  await expect(
    page.getByRole('heading', { level: 2 }).filter({ hasText: /Your data|Voice/ }),
  ).toHaveText(['Your data']);
  await app.button('Hide this warning').click();
  await expect(app.link('Keep them safe')).toBeHidden();
});
