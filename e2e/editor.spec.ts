import { tool } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const marked = (page) => page.locator('.cm-line:has(.cm-lintRange-error)');

test('a trial shows the result and the console, and marks an error on its line', async ({
  app,
  page,
}) => {
  await app.button('Write a tool').click();
  await app.button('Run').click();
  await expect(app.field('Trial')).toContainText('Hello, Ada!');

  await app.write(
    'Source',
    'type A = {\n  name: string };\nexport default (args: A) => {\n  console.warn(args);\n  return args.no.way;\n}',
  );
  await app.field('Sample arguments').fill('{"name": 7}');
  await app.button('Run').click();
  await expect(app.field('Trial')).toContainText(/name: 7 → "7".*warn: { name: "7" }.*TypeError/s);
  await expect(marked(page)).toHaveText(['return args.no.way;']);

  await app.write('Source', 'export default () => {\n  return 1 +* 2;\n}');
  await expect(marked(page)).toHaveText(['return 1 +* 2;']);
});

test('a tool that failed in a chat is mended beside it, and both runs stay', async ({
  app,
  ollama,
  page,
}) => {
  await app.import({ tools: [tool('half', 'return args.n.oops.x')] });
  ollama.reply(callTo('half', { n: 8 }), text('It broke'), callTo('half', { n: 8 }), text('Four'));
  await app.send('Half of 8?');
  await app.articles('tool').locator('summary').click();
  await app.button('Edit the tool').click();
  await expect(marked(page)).toHaveText(['return args.n.oops.x']);
  await expect(app.field('Sample arguments')).toHaveValue('{"n":8}');

  await app.write('Source', 'export default ({ n }) => n / 2');
  await app.press('Run the turn again');
  expect(ollama.requests[3].messages.map(({ content }) => content)).toEqual([
    'Half of 8?',
    '',
    '4',
  ]);
  await app.button('Previous branch').click();
  await expect(app.articles('assistant').last()).toHaveText('It broke');
});

test('the table and the schema are one, and what Ollama would lose is pointed out', async ({
  app,
  page,
}) => {
  await app.button('Write a tool').click();
  await app.tab('JSON Schema').click();
  await app.write(
    'JSON Schema',
    '{"type":"object","properties":{"days":{"type":"integr","maximum":7,"required":true}}}',
  );
  await expect(page.getByText('Ollama drops maximum at days')).toBeVisible();
  await expect(page.getByText('Ollama rejects required: true at days')).toBeVisible();
  await expect(page.getByText(/Not valid JSON Schema: properties.days.type must be/)).toBeVisible();

  await app.tab('Table').click();
  await app.field('Type of days').selectOption('integer');
  await app.button('Add a parameter').click();
  await app.tab('JSON Schema').click();
  await expect(app.field('JSON Schema')).toContainText(
    /"type": "integer",\s*"maximum": 7.*"value"/s,
  );
});

test('what is typed is saved, valid or not', async ({ app, page }) => {
  await app.link('Tools').click();
  await page.getByRole('link', { name: /^calculate/ }).click();
  await app.field('Name').fill('date_math');
  await expect(page.getByRole('alert')).toContainText('Another tool has this name');
  await app.field('Description').fill('Sums');
  await app.tab('JSON Schema').click();
  await app.write('JSON Schema', '{"type": ');
  await expect(page.getByText('Saved as a draft')).toBeVisible();
  await page.reload();
  await expect(app.field('Description')).toHaveValue('Sums');
  await expect(app.field('JSON Schema')).toHaveText('{"type":');
  expect((await app.export()).tools).toMatchObject([
    { name: 'calculate', parameters: { required: ['expression'] } },
  ]);
});

test('a deleted tool can be brought back, and otherwise stays away', async ({ app, page }) => {
  await app.link('Tools').click();
  await page.getByRole('link', { name: /^calculate/ }).click();
  await app.button('Delete').click();
  await app.button('Undo').click();
  await expect(page.getByRole('switch', { checked: true })).toHaveCount(3);
  await app.button('Delete').click();
  await expect(page.getByRole('switch', { checked: true })).toHaveCount(2);
  await page.reload();
  await expect(page.getByRole('switch', { checked: true })).toHaveCount(2);
});

test('looking at a tool does not change it', async ({ app }) => {
  await app.import({ tools: [{ name: 'blank', source: ' ' }] });
  const { tools } = await app.stored();
  await app.link('Tools').click();
  await app.page.getByRole('link', { name: /^blank/ }).click();
  await expect(app.field('Name')).toHaveValue('blank');
  expect((await app.stored()).tools).toStrictEqual(tools);
});
