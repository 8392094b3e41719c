import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

test('the form builds a nested rule, marks a fault in its place, and the tester follows', async ({
  app,
  page,
}) => {
  const decision = app.field('Decision');
  await app.link('Policies').click();
  await app.button('New policy').click();
  await expect(decision).toContainText('Denied by no-delete');

  await app.field('Test').selectOption('all');
  await app.button('Add a condition').click();
  const second = page.getByRole('group', { name: 'condition 2' });
  await second.getByLabel('Field').fill('arguments.path');
  await second.getByLabel('Test').selectOption('matches');
  await second.getByLabel('Value').fill('(txt');
  await expect(second.getByLabel('Value')).toHaveAccessibleDescription(/not a pattern of RE2/);
  await expect(page.getByText('Saved as a draft')).toBeVisible();
  await page.reload();
  await expect(second.getByLabel('Value')).toHaveValue('(txt');
  await second.getByLabel('Value').fill('md$');
  await expect(decision).toContainText('Allowed.');
  await expect(page.getByText('this policy uses: all, matches')).toBeVisible();

  await second.getByLabel('Value').fill('txt$');
  await app.field('Action').selectOption('redact');
  await app.field('Field to redact').fill('arguments.path');
  await app.field('Pattern').fill('no');
  await expect(decision).toContainText('"path": "[redacted]tes.txt"');

  await app.tab('JSON').click();
  await expect(app.field('Policy in JSON')).toContainText('"matches": "txt$"');
  await app.tab('Form').click();
  await app.field('Kind').selectOption('script');
  await app.write('Script', 'export default () => ({ decision: "DENY" })');
  await expect(decision).toContainText('Error in no-delete');
});

test('the order on the screen is the order of asking', async ({ app, call, page }) => {
  const denying = (id) => ({
    id,
    applies_to: ['tool_call'],
    condition: { always: true },
    action: 'deny',
  });
  await app.import({ policies: [denying('first'), denying('second')] });
  await app.link('Policies').click();
  await page.getByRole('link', { name: /^second/ }).click();
  await app.button('Move up').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await page.reload();
  await app.link('Chat').click();
  expect((await call('calculate', { expression: '1' })).error.message).toContain('second');
});

test('a dry run lists what a preset would have changed, and changes nothing', async ({
  app,
  ollama,
}) => {
  ollama.reply(text('Noted'), text('Hello'));
  await app.send('Write to ada@example.org');
  await app.send('Hi');
  const before = await app.stored();
  await app.inPolicies('Presets');
  await app.button('Add: Mask personal data').click();
  await app.button('Dry run').click();
  await expect(app.dialog).toContainText('In 1 saved chat, 1 thing would have gone differently');
  await app.dialog.locator('summary').click();
  await expect(app.dialog).toContainText('What would have happened Write to [email]');
  const { messages, audit } = await app.stored();
  expect([messages, audit]).toEqual([before.messages, before.audit]);
  await app.button('Show in the chat').click();
  await expect(app.log).toContainText('Noted');
});

test('the audit log has every decision, and exports what its filters leave', async ({
  app,
  ollama,
}) => {
  await app.import({
    policies: [
      {
        id: 'no',
        condition: { field: 'tool_name', equals: 'calculate' },
        action: 'deny',
        reason: '=1+1',
      },
    ],
  });
  ollama.reply(callTo('calculate', { expression: '1' }), text('Done'));
  await app.send('Go');
  await app.inPolicies('Audit log');
  const lines = String(await app.download('Save as JSON Lines'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(
    lines.map(({ interception_point, decision }) => `${interception_point} ${decision}`),
  ).toEqual(['input allow', 'output allow', 'tool_call deny', 'input allow', 'output allow']);
  await app.field('Decision').last().selectOption('deny');
  await expect(app.dialog).toContainText('1 of 5 decisions');
  const rows = String(await app.download('Save as CSV'))
    .trim()
    .split('\r\n');
  expect(rows).toEqual([
    expect.stringContaining('"policy_id"'),
    expect.stringContaining(`"calculate","deny","'=1+1"`),
  ]);
});

test('policies leave as an APS file and come back the same', async ({ app }) => {
  await app.inPolicies('Presets');
  await app.button('Add: Call budget').click();
  await app.inPolicies('Export as APS');
  await expect(app.dialog).toContainText('call-budget is left out: it uses metadata.calls_in_turn');
  await app.field('Shape').selectOption('byPoint');
  const zip = await app.download('Download');
  await app.button('Close').click();
  await app.choose(zip, 'policies.zip');
  await expect(app.dialog.locator('summary')).toHaveText([/a-century-at-most.*here already/]);
});
