// Also run in Firefox, where that is installed.
import { tool } from './setup/app';
import { asFile, makePdf } from './setup/documents';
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

test('a tool is written and called, under a policy, and the chat replays', async ({
  app,
  ollama,
}) => {
  await app.import({
    policies: [{ id: 'ask', tools: ['greet'], action: 'ask', condition: { always: true } }],
  });
  await app.button('Write a tool').click();
  await app.write('Source', 'export default ({ name }) => name.toUpperCase();');
  ollama.reply(callTo('greet', { name: 'Ada' }), text('Done'));
  await app.send('Greet Ada', 'Allow once');
  expect(ollama.lastResult()).toBe('ADA');
  await app.button('This chat').click();
  await app.button('Replay').click();
  await expect(app.dialog).toContainText('Same');
});

test('a Python tool runs', async ({ app, call }) => {
  test.slow();
  const source = 'def main(args, host):\n    return sum(range(args["n"]))\n';
  await app.import({ tools: [{ name: 'total', language: 'python', source }] });
  expect(await call('total', { n: 5 })).toBe(10);
});

test('a PDF is searched, and a table is queried', async ({ app, call, ollama }) => {
  const pdf = asFile('manual.pdf', await makePdf(60, { 42: 'Go to the farrier.' }));
  await app
    .field('Attach files')
    .setInputFiles([pdf, asFile('feed.csv', 'item,kg\noats,12\nhay,30')]);
  await expect(app.field('Attachments')).toContainText('feed.csv');
  expect(await call('query_sql', { sql: 'SELECT SUM(kg) AS kg FROM feed' })).toEqual({
    rows: [{ kg: 42 }],
  });
  expect(ollama.requests[0].messages.at(-1).content).toContain('Go to the farrier.');
});
