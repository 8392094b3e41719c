import { readFile } from 'node:fs/promises';
import { tool } from './setup/app';
import { callTo, gate, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

async function importDataset(app, yaml) {
  await app.link('Evals').click();
  await app
    .field('Import datasets or reports')
    .setInputFiles({ name: 'set.yaml', mimeType: 'text/plain', buffer: Buffer.from(yaml) });
}

const cells = (app) => app.page.getByRole('region', { name: 'Cases' }).getByRole('button');
const figure = (app, name) => app.field('Figures').getByRole('row', { name }).getByRole('cell');

test('a new dataset passes on the demo as it is', async ({ unopened: app }) => {
  await app.open({ model: 'simulated:demo' }, '#/evals');
  await app.button('New dataset').click();
  await app.button('Run').click();
  await expect(cells(app)).toHaveText(['passed', 'passed']);
  await expect(app.page.getByText('come from a simulated model')).toBeVisible();
});

test('the example tasks are added from the empty screen, and run with their own tools', async ({
  app,
  ollama,
}) => {
  ollama.configure({ script: () => ({ parts: [text('Goodbye')] }) });
  await app.link('Evals').click();
  await app.button('Add the example tasks').click();
  for (const world of ['Car repair garage', 'Hotel front desk', 'Town library'])
    await expect(app.link(world)).toBeVisible();
  await app.button('Run').click();
  await expect(cells(app).filter({ hasText: /passed|failed/ })).toHaveCount(16);
  const offered = ollama.requests[0].tools.map((one) => one.function.name);
  expect([offered.includes('calculate'), offered.length > 3]).toEqual([false, true]);
});

test('a matrix shows which wording works, and each cell opens its transcript and trace', async ({
  app,
  ollama,
}) => {
  const script = ({ model, tools, messages, format }) => {
    if (format) return { parts: [text('{"reason":"It is kind","pass":true,"score":1}')] };
    const isClear = tools.some((one) => one.function.description === 'Feeds a horse');
    return {
      parts: [
        messages.length === 1 && (isClear || model === 'mare:8b') ? callTo('feed') : text('Done'),
      ],
    };
  };
  ollama.configure({ models: [MODEL, { ...MODEL, name: 'mare:8b' }], script });
  await app.open();
  await app.import({ tools: [tool('feed', 'return "Oats"')] });
  await importDataset(
    app,
    'cases:\n- name: Supper\n  inputs: Feed her\n  evaluators: [{ToolCorrectness: [feed]}, {LLMJudge: Kind}]',
  );
  await app.page.getByRole('combobox', { name: 'Models' }).selectOption('mare:8b');
  await app.field('Repeats').fill('2');
  await app.button('Add a variant').click();
  await app.field('Tools to reword').last().selectOption('feed');
  await app.field('Description of feed').fill('Feeds a horse');
  await app.button('Run').click();

  await expect(cells(app)).toHaveText(['0/2', '2/2', '2/2', '2/2']);
  await expect(figure(app, '95% interval')).toHaveText([
    '95% interval',
    '0–66%',
    '34–100%',
    '34–100%',
    '34–100%',
  ]);
  await expect(app.field('Changes').getByRole('cell')).toHaveText([
    'Supper',
    '0%',
    '100%',
    'better',
  ]);
  await cells(app).nth(1).click();
  await expect(app.field('Findings')).toContainText('model-labelled by pony:3b, simulated');
  await expect(app.dialog.locator('article')).toContainText(['Feed her', 'Oats', 'Done']);
  await app.tab('Trace').click();
  await expect(app.field('Spans')).toContainText('feed');
});

test('a cancelled run resumes after a reload with the cases that it began with, and compares with the next', async ({
  app,
  ollama,
  page,
}) => {
  const held = gate();
  const yaml = (word) =>
    `evaluators: [{Contains: ${word}}]\ncases: [{inputs: a}, {inputs: b}, {inputs: c}]`;
  ollama.reply(text('Fine'), held, text('Fine'), { error: 'Boom' }, text('Bad'));
  await importDataset(app, yaml('Fine'));
  await app.button('Run').click();
  await expect.poll(() => ollama.requests.length).toBe(2);
  await app.button('Cancel').click();
  await expect.poll(() => ollama.signals[1].aborted).toBe(true);
  await app.link('set').click();
  await app.write('The dataset', yaml('Bad'));
  await expect
    .poll(async () => JSON.stringify((await app.stored()).drawers))
    .toContain('Contains: Bad');

  await page.reload();
  await page.getByRole('link', { name: /^Run of set/ }).click();
  await app.button('Resume').click();
  await expect(cells(app)).toHaveText(['passed', 'passed', 'error']);
  await expect(figure(app, 'Pass rate')).toHaveText(['Pass rate', '100%']);
  await app.button('Retry the errors').click();
  await expect(cells(app)).toHaveText(['passed', 'passed', 'failed']);

  ollama.reply(text('Bad'), text('Fine'), text('Bad'));
  await app.link('set').click();
  await app.button('Run').click();
  await expect(page.getByText('1 better, 1 worse, 1 the same.')).toBeVisible();
});

test('any turn can be added to an eval, which then checks its calls', async ({ app, ollama }) => {
  const sum = [callTo('calculate', { expression: '6 * 7' }), text('42')];
  ollama.reply(text('Hello'), ...sum, text('Bye'));
  for (const message of ['no', '6 × 7?', 'Thanks']) await app.send(message);
  await app.button('Add to eval').nth(1).click();
  await app.field('With the same arguments').check();
  await app.field('The answer must contain').fill('42');
  await app.button('Add the case').click();
  await app.button('Open').click();

  ollama.reply(...sum, callTo('calculate', { expression: '6 + 7' }), text('42'));
  await app.field('Repeats').fill('2');
  await app.button('Run').click();
  await expect(cells(app)).toHaveText(['1/2']);
  expect(ollama.requests.at(-2).messages.map(({ content }) => content)).toEqual([
    'no',
    'Hello',
    '6 × 7?',
  ]);
});

test("a scenario's turn is added with its scenario, and passes once its policy is approved", async ({
  unopened: app,
  page,
}) => {
  await app.open({ model: 'simulated:demo', scenario: 'bank' });
  await page.getByRole('button', { name: 'I lost my card' }).click();
  await app.press('Allow once');
  await expect(app.articles('tool').filter({ hasText: 'with approval' })).toHaveText([
    /block_card/,
  ]);
  await app.button('Add to eval').click();
  await expect(app.dialog).toContainText('bank-confirm asked you in this turn');
  await app.button('Add the case').click();
  await app.button('Open').click();
  await app.button('Run').click();
  await app.button('failed').click();
  await expect(app.field('Findings')).toContainText('Called, but denied or failed: block_card.');
  await page.keyboard.press('Escape');

  await app.link('From my chats').click();
  await app.field('Approve').selectOption('bank-confirm');
  await app.button('Run').click();
  await expect(cells(app)).toHaveText(['passed']);
});

test('with no server, a run offers the demo', async ({ unopened: app, ollama }) => {
  await ollama.close();
  await app.open({}, '#/evals');
  await app.button('New dataset').click();
  await app.button('Run').click();
  await app.button('Try the demo').click();
  await expect(cells(app)).toHaveText(['passed', 'passed']);
});

test('a dataset leaves as it came, and evals survive a deletion and a backup', async ({
  app,
  ollama,
  page,
}) => {
  const yaml =
    '# Mine\r\nreport_evaluators: [ROCAUCEvaluator]\r\ncases:\r\n- {inputs: a, metadata: 1.0, evaluators: [{Equals: b}]}\r\n';
  await importDataset(app, 'cases: [{input: a}]');
  await expect(page.getByRole('alert')).toContainText('set.yaml: Line 1: cases.0');
  await importDataset(app, yaml);
  await expect(page.getByText('does not have the report evaluator ROCAUCEvaluator')).toBeVisible();
  expect(String(await app.download('Export'))).toBe(yaml);
  ollama.reply(text('b'));
  await app.button('Run').click();
  await expect(cells(app)).toHaveText(['passed']);
  const results = await app.download('Export');
  await app.button('Delete').click();
  await app.button('Undo').click();
  await expect(page.getByRole('link', { name: /^Run of/ })).toBeVisible();

  await app.link('Settings').click();
  const zip = page.waitForEvent('download', (one) => one.suggestedFilename().endsWith('.zip'));
  await app.button('Back up everything').click();
  const buffer = await readFile(await (await zip).path());
  await app.link('Evals').click();
  for (const deleted of ['set', 'the run of set']) {
    await app.button('Delete').click();
    await expect(page.getByText(`Deleted ${deleted}.`)).toBeVisible();
    await app.button('Dismiss').click();
  }
  await expect(page.getByText('An eval runs the same cases')).toBeVisible();
  await app
    .field('Import datasets or reports')
    .setInputFiles({ name: 'a.zip', mimeType: 'application/zip', buffer });
  await page.getByRole('link', { name: /^Run of/ }).click();
  expect(JSON.parse(await app.download('Export'))).toEqual(JSON.parse(results));
});
