// Also run in Firefox, where that is installed.
import { tool } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

test.skip(
  ({ browserName, launchOptions }) => browserName === 'firefox' && !launchOptions.executablePath,
  'Firefox is not installed',
);

test('a turn with a tool and Markdown is drawn, and is there after a reload', async ({
  app,
  ollama,
  page,
}) => {
  ollama.reply(
    callTo('calculate', { expression: '6 * 7' }),
    text('It is **42**, or $6 \\cdot 7$.'),
  );
  await app.send('6 * 7?');
  await page.reload();
  await expect(app.articles('tool')).toContainText('→ 42');
  await expect(app.log.locator('strong')).toHaveText('42');
  await expect(app.log.locator('math')).toHaveCount(1);
});

test('the limits of the sandbox hold', async ({ app, ollama }) => {
  const spin = tool('spin', 'for (;;);', { limits: { timeMs: 100 } });
  const hog = tool('hog', 'for (const a = []; ; ) a.push(new Uint8Array(2 ** 20))', {
    limits: { timeMs: 60_000 },
  });
  await app.import({ tools: [spin, hog, tool('deep', 'const f = () => f() + 1; f()')] });
  ollama.reply([callTo('spin'), callTo('hog'), callTo('deep')], text('Oh'));
  await app.send('Go');
  await expect(app.articles('tool')).toHaveText([/timeout/, /memory/, /stack/]);
});

test('the editor runs a tool', async ({ app }) => {
  await app.button('Write a tool').click();
  await expect(app.field('Source')).toContainText('export default');
  await app.button('Run').click();
  await expect(app.field('Trial')).toContainText('Hello, Ada!');
});
