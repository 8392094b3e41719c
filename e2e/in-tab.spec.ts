import { open, readFile } from 'node:fs/promises';
import { buildGguf } from '../src/models/tab/gguf.fixture';
import { listen } from '../src/simulator/listen';
import { expect, test } from './setup/test';

const { PADDOCK_TEST_GGUF: GGUF } = process.env;

/** The first screen, with no server to be found. */
async function begin(app, ollama) {
  await ollama.close();
  await app.open();
  await app.button('Run a model in this tab').click();
}

async function serving(body) {
  return listen(
    async () => new Response(await body(), { headers: { 'access-control-allow-origin': '*' } }),
  );
}

test('a real model answers in the tab, is stopped, stays after a reload, and is removed', async ({
  unopened: app,
  ollama,
  page,
  origins,
}) => {
  test.skip(!GGUF, 'PADDOCK_TEST_GGUF names no file.');
  test.slow();
  const server = await serving(() => readFile(GGUF));
  await begin(app, ollama);
  await app.field("Or the file's address").fill(`${server.url}/small.gguf`);
  await app.button('Download').click();
  await app.button('Model: small.gguf@tab').waitFor();
  await server.close();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);

  await app.button('Options').click();
  await app.field('Temperature').fill('0');
  await app.begin('Write a very long story about a horse.');
  await app.articles('assistant').locator('p:not(.muted)').first().waitFor();
  await app.press('Stop');
  await app.button('Edit').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText('Name the capital of France in one sentence.');
  await page.keyboard.press('Enter');
  await app.articles('assistant').getByText('Paris').waitFor();
  await page.getByText(/small.gguf@tab · first token .* tokens\/s/).waitFor();

  await page.reload();
  await app.button('Answer again').click();
  await page.getByText('Loading the model into this tab').waitFor();
  await app.articles('assistant').getByText('Paris').waitFor();
  await expect(app.log).not.toContainText('Simulated');
  expect(origins).toEqual(new Set([new URL(page.url()).origin, server.url, ollama.url]));

  await app.link('Models').click();
  await app.button('Remove small.gguf').click();
  await expect.poll(async () => (await app.stored()).drawers).toEqual([]);
});

test('a file that is not GGUF, or is too large or damaged, is refused, and one that arrives late is not chosen', async ({
  unopened: app,
  ollama,
}) => {
  await begin(app, ollama);
  for (const [name, start, bytes, words] of [
    ['notes.gguf', 'Oats', 4, 'is not a GGUF file'],
    ['huge.gguf', 'GGUF', 2 ** 31, '2 GB at most'],
    ['cut.gguf', 'GGUF', 100, 'is damaged'],
  ]) {
    const path = test.info().outputPath(name);
    const file = await open(path, 'w');
    await file.write(start);
    await file.truncate(bytes).finally(() => file.close());
    await app.field('GGUF file').setInputFiles(path);
    await expect(app.dialog.getByRole('alert').last()).toContainText(words);
  }

  // It never ends, so only its first bytes can tell.
  const server = await serving(
    () => new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from('<html>')) }),
  );
  await app.field("Or the file's address").fill(`${server.url}/page.gguf`);
  await app.button('Download').click();
  await expect(app.dialog.getByRole('alert').last()).toContainText('page.gguf is not a GGUF file');
  await server.close();
  expect((await app.stored()).drawers).toEqual([]);

  let arrive;
  const file = new Promise((resolve) => (arrive = resolve));
  const slow = await serving(() => file);
  await app.field("Or the file's address").fill(`${slow.url}/late.gguf`);
  await app.button('Download').click();
  await app.dialog.getByRole('button', { name: 'Close' }).last().click();
  await app.button('Try the demo').click();
  await app.link('Models').click();
  arrive(buildGguf());
  await app.button('Remove late.gguf').waitFor();
  await slow.close();
  await app.link('Chat').click();
  await expect(app.page.getByRole('button', { name: /^Model: (?!late)/ })).toBeVisible();
});
