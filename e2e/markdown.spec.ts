import fc from 'fast-check';
import { MARKDOWN } from '../src/ui/markdown/markdown.fixture';
import { tool } from './setup/app';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const chunk = (content, done = false) => ({ line: JSON.stringify({ message: { content }, done }) });

async function replyTo(app, ollama, ...parts) {
  ollama.reply(parts);
  await app.send('Go');
  return app.articles('assistant').last();
}

test('tables, coloured code that can be copied, and formulas are drawn', async ({
  app,
  ollama,
  context,
  page,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const reply = await replyTo(
    app,
    ollama,
    text(
      '| a | b |\n|--|--:|\n| 1 | 2 |\n\n```py\ndef f(): return "$x$"\n```\n\n$$\n\\vec{v}\n$$\n\n$\\bad{$ & $\\nope$',
    ),
  );
  await expect(reply.getByRole('cell')).toHaveText(['1', '2']);
  await expect(reply.locator('.keyword')).toHaveText(['def', 'return']);
  await expect(reply.locator('math')).toHaveCount(1);
  await expect(reply).toContainText('$\\bad{$ & $\\nope$');
  await app.button('Copy the code').click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe('def f(): return "$x$"');
});

test('prices are text, formulas are formulas, and code is untouched', async ({ app, ollama }) => {
  const reply = await replyTo(
    app,
    ollama,
    text('Hay is $6 and oats are $11\n\n$20-$30\n\n$a^2$ and \\(b\\) and `$c$`'),
  );
  await expect(reply.locator('annotation')).toHaveText(['a^2', 'b']);
  await expect(reply.locator('p')).toHaveText([
    'Hay is $6 and oats are $11',
    '$20-$30',
    /and \$c\$$/,
  ]);
});

test('markup and a javascript: link are shown as written', async ({ app, ollama }) => {
  const written = [
    '<b onclick=x>bold</b>',
    '<order id="3">',
    '[go](javascript:alert(1))',
    '<script>alert(1)</script>',
    '[a]: b',
  ];
  const reply = await replyTo(app, ollama, text(written.join('\n\n')));
  await expect(reply.locator('p')).toHaveText(written);
  await expect(reply.locator('a, b, order, script')).toHaveCount(0);
});

test('an image in a reply, a result or an import is not fetched, and its host is named', async ({
  app,
  ollama,
}) => {
  const image = `![x](${ollama.url}/p.png?q=1)`;
  const placeholder = `Image not loaded from ${new URL(ollama.url).host}`;
  const messages = [
    { role: 'user', content: image },
    { role: 'assistant', content: image },
  ];
  await app.import({ tools: [tool('pic', `return '${image}'`)], conversations: [{ messages }] });
  ollama.reply(callTo('pic'));
  await replyTo(app, ollama, text(`${image} $\\includegraphics{${ollama.url}/p.png}$`));
  await app.articles('tool').locator('summary').click();
  await expect(app.log.getByText(placeholder)).toHaveCount(2);
  await expect(app.log.locator('.katex')).toHaveCount(1);
  await expect(app.log.locator('img')).toHaveCount(0);
  expect(ollama.traffic.filter(({ url }) => url.includes('p.png'))).toEqual([]);
});

test('finished blocks are never touched again', async ({ app, ollama }) => {
  const pause = gate();
  ollama.reply([
    text('# Title\n\n- a\n- **b**\n\n| c |\n|--|\n| d |\n\n```js\nlet e\n```\n\nNext'),
    pause,
    text(' words.\n\nMore\n\n- and more'),
  ]);
  await app.begin('Go');
  await expect(app.log.locator('.keyword')).toHaveText('let');
  await expect(app.log).toContainText('Next');
  const watch = await app.log.locator('.markdown > .group').evaluateHandle(({ children }) => {
    const watch = { blocks: [...children].slice(0, 4), changes: 0 };
    const observer = new MutationObserver((records) => (watch.changes += records.length));
    for (const block of watch.blocks)
      observer.observe(block, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    return watch;
  });
  pause.open();
  await app.settled();
  await expect(app.log).toContainText('and more');
  expect(
    await watch.evaluate(({ blocks, changes }) => [
      changes,
      blocks.every((block) => block.isConnected),
    ]),
  ).toEqual([0, true]);
});

test('a long reply keeps its height and its start once that has streamed out of sight', async ({
  app,
  ollama,
  page,
}) => {
  const lines = (part) =>
    Array.from({ length: 30 }, (_, at) => `Line ${30 * part + at}.\n\n`).join('');
  // Each part is drawn before the next arrives.
  const pauses = [gate(), gate(), gate()];
  ollama.reply([...pauses.flatMap((pause, part) => [text(lines(part)), pause]), text('End')]);
  await app.begin('Go');
  for (const [part, pause] of pauses.entries()) {
    await expect(app.log.getByText(`Line ${30 * part + 29}.`)).toBeInViewport();
    pause.open();
  }
  await app.settled();
  const reply = app.log.locator('.markdown');
  // The 91 paragraphs make ten groups, and the browser may skip all but the last two.
  await expect(reply.locator('.behind')).toHaveCount(8);
  const { height } = await reply.boundingBox();
  await app.log.getByText('Line 0.').scrollIntoViewIfNeeded();
  await expect(app.log.getByText('Line 0.')).toBeVisible();
  await page.reload();
  expect((await reply.boundingBox()).height).toBeCloseTo(height, 0);
});

test('a reply drawn in any split of chunks equals the reply drawn whole', async ({
  app,
  ollama,
  page,
}) => {
  // Both on-demand parts are loaded first, and the clock is ours, so that every chunk is drawn.
  const first = await replyTo(app, ollama, text('$x$\n\n```js\nlet\n```'));
  await expect(first.locator('.katex, .keyword')).toHaveCount(2);
  await page.clock.install();
  const htmlOf = (reply) =>
    reply.evaluate((article) => article.innerHTML.replace(/<!--.*?-->| class=""/g, ''));

  const samples = fc.sample(fc.tuple(MARKDOWN, fc.integer({ min: 9, max: 30 })), {
    seed: 1,
    numRuns: 5,
  });
  for (const [markdown, size] of samples) {
    const pieces = markdown.match(new RegExp(`[^]{1,${size}}`, 'gu')) ?? [];
    const gates = pieces.map(gate);
    ollama.reply([...pieces.flatMap((piece, at) => [chunk(piece), gates[at]]), chunk('', true)]);
    await app.begin('Go');
    for (const [at, { open }] of gates.entries()) {
      const saved = async () => (
        await page.clock.runFor(1000),
        (await app.stored()).messages.at(-1).message.content
      );
      await expect.poll(saved, { intervals: [10] }).toBe(pieces.slice(0, at + 1).join(''));
      open();
    }
    await app.settled();
    const split = await htmlOf(app.articles('assistant').last());
    expect(split).toBe(await htmlOf(await replyTo(app, ollama, chunk(markdown, true))));
  }
});
