import { tool } from './setup/app';
import { callTo, gate, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

const ADD = tool('add', 'return args.a + args.b', {
  parameters: {
    type: 'object',
    properties: { a: { type: 'number' }, b: { type: 'number' } },
    required: ['a', 'b'],
  },
});
const SPIN = tool('spin', 'console.log("in"); for (;;);', { limits: { timeMs: 600_000 } });
const errorIn = (request) => JSON.parse(request.messages.at(-1).content).error;

test('thinking and text show as they stream, and Stop keeps them and frees the server', async ({
  app,
  ollama,
}) => {
  const [first, second] = [gate(), gate()];
  ollama.reply([
    { thinking: 'Let me see' },
    first,
    text('So far'),
    second,
    text(' and no further'),
  ]);
  await app.begin('Go');
  await expect(app.log.getByText('Let me see')).toBeVisible();
  await expect(app.log).toHaveAttribute('aria-busy', 'true');
  first.open();
  await expect(app.log.getByText('So far')).toBeVisible();
  await app.press('Stop');
  await expect.poll(() => ollama.signals[0].aborted).toBe(true);
  await expect(app.articles('assistant').locator('p')).toHaveText('So far');
});

test('calls run side by side, and Stop ends the one that spins', async ({ app, ollama }) => {
  await app.import({ tools: [SPIN, ADD] });
  ollama.reply([callTo('spin'), callTo('add', { a: 1, b: 2 })], text('Fine'));
  await app.begin('Go');
  await expect(app.articles('tool')).toHaveText([/spin.*running/s, /add.*→ 3/s]);
  await app.press('Stop');
  await expect(app.articles('tool').first()).toContainText('stopped');
  expect(ollama.requests).toHaveLength(1);
  await app.send('And now?');
  expect(ollama.requests[1].messages.slice(2, 4)).toMatchObject([
    { content: expect.stringContaining('"stopped"') },
    { content: '3' },
  ]);
});

test('a failure goes to the model with hints, and the turn goes on', async ({ app, ollama }) => {
  await app.import({ tools: [ADD, { ...SPIN, limits: { timeMs: 50 } }] });
  ollama.reply(callTo('add', { a: 'one' }), callTo('subtract'), callTo('spin'), text('Sorry'));
  await app.send('Go');
  expect(ollama.requests.slice(1).map(errorIn)).toMatchObject([
    { kind: 'bad-arguments', hints: ['b is missing.', 'a must be a number, but is "one".'] },
    { kind: 'unknown-tool', hints: [expect.stringContaining('add, spin')] },
    { kind: 'timeout' },
  ]);
  await expect(app.articles('assistant').last()).toHaveText('Sorry');
});

test('a call written as text runs once when asked, or always, and is judged like any other', async ({
  app,
  ollama,
  page,
}) => {
  const condition = { field: 'arguments.a', greater_than: 100 };
  await app.import({ tools: [ADD], policies: [{ id: 'small', action: 'deny', condition }] });
  const written = (a) =>
    text(`\`\`\`json\n{"name": "add", "arguments": {"a": "${a}", "b": 1}}\n\`\`\``);
  ollama.reply(written(1), written(2), written(500), text('Done'), written(3), text('Four'));
  await app.send('Go');
  await app.press('Run it once');
  await expect(app.articles('tool')).toHaveText([/→ 2/]);
  await app.press('Always run for this model');
  await expect(app.articles('tool')).toHaveText([/→ 2/, /→ 3/, /denied by small/]);
  await page.reload();
  await app.button('New chat').click();
  await app.send('Again');
  await expect(app.articles('tool')).toHaveText([/→ 4/]);
});

test('options and tools belong to their chat', async ({ app, ollama, page }) => {
  await app.button('Options').click();
  await app.field('System prompt').fill('Be brief.');
  await app.field('Temperature').fill('0.2');
  await app.field('Top p').fill('7');
  await expect(page.getByText('Enter a number, at least 0, at most 1.')).toBeVisible();
  await app.field('Thinking').selectOption('Off');
  await app.field('Steps in a turn').fill('1');
  await app.button('3 tools').click();
  await app.toggle('date_math').click();
  await page.keyboard.press('Escape');
  ollama.reply(callTo('calculate', { expression: '1' }), text('One'), text('Two'));
  await app.send('First');
  await expect(app.log).toContainText('reached its limit of 1 step.');
  await page.reload();
  await app.press('Continue');
  await app.button('New chat').click();
  await app.send('Second');

  const [, own, other] = ollama.requests;
  expect([own.messages[0], own.options, own.think, own.tools.length]).toEqual([
    { role: 'system', content: 'Be brief.' },
    { temperature: 0.2 },
    false,
    2,
  ]);
  expect([other.messages.length, other.options, other.tools.length]).toEqual([1, undefined, 3]);
});

test('a cloud model is marked, and gets nothing until the user agrees', async ({
  unopened: app,
  ollama,
  page,
}) => {
  ollama.configure({
    models: [{ ...MODEL, name: 'far', remoteHost: 'https://cloud.example' }, MODEL],
  });
  await app.open();
  await app.button('Model: pony:3b').click();
  await page.getByRole('menuitem', { name: /^far.*tools · thinking.*cloud/ }).click();
  await app.composer.fill('Private');
  await app.press('Send');
  await expect(page.getByRole('alert')).toContainText('Agree to the cloud model first');
  expect(ollama.requests).toEqual([]);
  await app.button('Agree to use this cloud model').click();
  await app.press('Send');
  expect(ollama.requests).toMatchObject([
    { model: 'far:latest', messages: [{ content: 'Private' }] },
  ]);
});

test('a message over 4 MB is refused and kept', async ({ app, ollama, page }) => {
  const long = `${'hay '.repeat(100)}\n`.repeat(10_000);
  await app.composer.evaluate((box, text) => {
    box.value = text;
    box.dispatchEvent(new Event('input', { bubbles: true }));
  }, long);
  await app.press('Send');
  await expect(page.getByRole('alert')).toContainText('4 MB at most');
  expect(await page.locator('textarea').evaluate(({ value }) => value.length)).toBe(long.length);
  expect(ollama.requests).toEqual([]);
});
