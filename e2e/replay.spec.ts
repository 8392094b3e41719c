import { writeFile } from 'node:fs/promises';
import { App, tool } from './setup/app';
import { paddock } from './setup/command';
import { callTo, text } from './setup/ollama';
import { PIN, recordRun } from './setup/recorded-run';
import { expect, test } from './setup/test';

test('a run replays as the same in a new profile and under the command, and a change of one line is caught', async ({
  app,
  ollama,
  site,
  browser,
}, info) => {
  const { code } = await recordRun({ app, ollama, site });
  const { calls } = await app.run();
  const file = JSON.stringify(await app.export());
  expect(calls[1].result).toContain('Oats are 4');
  expect(file).not.toContain(PIN);
  expect(file).not.toContain('"grants"');

  const context = await browser.newContext({ timezoneId: 'Asia/Tokyo', serviceWorkers: 'block' });
  const other = await new App(await context.newPage(), ollama.url).open();
  await other.importFile(file, 'run.json', 'Import');
  expect(await other.replay()).toMatchObject({
    verdict: 'same',
    calls,
    decisions: expect.arrayContaining(['input: redact by hide-pins']),
  });

  await other.link('Tools').click();
  await other.page.getByRole('link', { name: /^quote/ }).click();
  await other.write(
    'Source',
    tool('quote', code.replace('{ price,', '{ price: price.toUpperCase(),')).source,
  );
  await expect(other.page.getByText('Saved', { exact: true })).toBeVisible();
  await other.link('Chat').click();
  await other.button('This chat').click();
  await other.button('Replay').click();
  await expect(other.dialog.getByRole('status')).toHaveText(
    'Different at turn 1, step 2: the result of quote.',
  );
  await expect(other.field('Recorded').locator('del')).toHaveText(['Oats', 'are']);
  await expect(other.field('Replayed').locator('ins')).toHaveText(['OATS', 'ARE']);
  await other.field('The tool quote is edited').uncheck();
  await expect(other.dialog.getByRole('status')).toHaveText('Same: 3 steps and 2 calls.');
  await context.close();

  const path = info.outputPath('run.json');
  await writeFile(path, file);
  expect(await paddock(['replay', path])).toEqual({
    code: 0,
    out: 'Same: 3 steps and 2 calls.\n',
    err: '',
  });
  const changed = await paddock(['replay', '-'], {
    input: file.replace('{ price,', '{ price: 5,'),
  });
  expect([changed.code, changed.out]).toEqual([
    1,
    expect.stringMatching(
      /^Different at turn 1, step 2: the result of quote.*- +"price": "Oats are 4",\n\+ +"price": 5,/s,
    ),
  ]);
  expect([site.requests.length, ollama.requests.length]).toEqual([1, 3]);
});

test('a policy that is switched on shows what it would have changed, and the chat goes on live from there', async ({
  app,
  ollama,
  call,
}) => {
  await call('calculate', { expression: '6 * 7' });
  await app.import({
    policies: [
      { id: 'no-sums', condition: { field: 'tool_name', equals: 'calculate' }, action: 'deny' },
    ],
  });
  await app.button('This chat').click();
  await app.button('Replay').click();
  await expect(app.field('Replayed')).toContainText('tool_call: deny by no-sums');
  ollama.reply(text('42, I think'));
  await app.press('Go on live from turn 1, step 1');
  await expect(app.articles()).toHaveText(['Go', '42, I think']);
  await expect(app.button('Previous branch')).toBeEnabled();
});

test("a Python tool's chance and clock are replayed, and the command takes its result as recorded", async ({
  app,
  call,
}) => {
  const source =
    'import random, time, uuid\ndef main():\n    return [random.random(), time.time(), str(uuid.uuid4())]';
  await app.import({ tools: [{ name: 'luck', language: 'python', source }] });
  const result = JSON.stringify(await call('luck'));
  const { verdict, calls } = await app.replay();
  expect([verdict, JSON.stringify(JSON.parse(calls[0].result)), calls[0].sealed]).toEqual([
    'same',
    result,
    undefined,
  ]);
  const { code, out } = await paddock(['replay', '-'], {
    input: JSON.stringify(await app.export()),
  });
  expect([code, out]).toEqual([0, expect.stringContaining('taken from the recording: 1 call')]);
});

test('the preview is what is saved, in each format', async ({ app, ollama }) => {
  ollama.reply(callTo('calculate', { expression: '1' }), text('One'));
  await app.send('Count');
  for (const [format, sign] of [
    ['markdown', '### Result of calculate'],
    ['ollama', '"tool_name"'],
    ['openai', '"type": "function"'],
    ['paddock', '4 messages, 3 tools, 1 policy'],
  ]) {
    await app.button('Export').click();
    await app.field('Format').selectOption(format);
    await expect(app.dialog).toContainText(sign);
    const shown = await app.field('Preview').textContent();
    expect(String(await app.download('Save the file')).trim()).toBe(shown.trim());
  }
});

test("the fixture's model plays an export, and its tools run live", async ({ paddock, model }) => {
  model.reply(callTo('calculate', { expression: '6 * 7' }), text('42'));
  await paddock.send('Sum');
  await model.play(await paddock.exportChat());
  await paddock.load({ tools: [tool('calculate', 'return "changed"')] });
  await paddock.button('New chat').click();
  await paddock.send('Sum');
  expect(await paddock.run()).toEqual({
    calls: [{ name: 'calculate', arguments: { expression: '6 * 7' }, result: 'changed' }],
    decisions: [],
    text: '42',
  });
});
