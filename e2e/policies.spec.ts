import { tool } from './setup/app';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const deny = (point, field, word) => ({
  id: 'no-secrets',
  applies_to: [point],
  action: 'deny',
  reason: 'Keep it in',
  condition: { field, contains: [word] },
});

test('a call that a policy written in the form denies never runs, and the model is told why', async ({
  app,
  ollama,
  page,
}) => {
  await app.import({ tools: [tool('wipe', 'console.log("ran")')] });
  await app.link('Policies').click();
  await app.button('New policy').click();
  await expect(app.field('Name')).toHaveValue('no-delete');
  await app.field('Name').fill('read-only');
  await app.field('Test').selectOption('is none of');
  await app.field('Value').fill('calculate\ndate_math');
  await expect(page.getByText('not_in with deny is an allow-list')).toBeVisible();
  await app.link('Chat').click();

  ollama.reply([callTo('wipe'), callTo('calculate', { expression: '2' })], text('I could not.'));
  await app.send('Wipe it');
  const [denied, allowed] = ollama.requests[1].messages.slice(-2);
  expect(JSON.parse(denied.content).error).toMatchObject({
    kind: 'denied',
    message: expect.stringContaining('Read only'),
  });
  expect(allowed.content).toBe('2');
  await app.articles('tool').getByText('denied by read-only').click();
  await expect(app.articles('tool').first()).toContainText(
    'tool_name is not in ["calculate","date_math"]',
  );
  expect((await app.stored()).messages.filter(({ message }) => message.logs)).toEqual([]);
});

test('denied input never reaches the model, and does not block the next turn', async ({
  app,
  ollama,
}) => {
  await app.import({ policies: [deny('input', 'messages.*.content', 'password')] });
  await app.send('My PASSWORD is hay');
  await expect(app.log).toContainText('denied by no-secrets');
  ollama.reply(text('Hello'));
  await app.send('Hi');
  expect(ollama.requests).toMatchObject([{ messages: [{ content: 'Hi' }] }]);
});

test('a denied reply is never shown or stored', async ({ app, ollama }) => {
  await app.import({ policies: [deny('output', 'response.content', 'code')] });
  const pause = gate();
  ollama.reply(
    [{ thinking: 'It is 7315' }, text('7315 is the'), pause, text(' code')],
    text('Hello'),
  );
  await app.begin('Tell me');
  await expect(app.log).toContainText('held back');
  await expect(app.log).not.toContainText('7315');
  pause.open();
  await expect(app.log).toContainText('denied by no-secrets');
  await app.send('Hi');
  await expect(app.articles('assistant').last()).toHaveText('Hello');
  expect(JSON.stringify([await app.stored(), ollama.requests])).not.toMatch(/7315 is|is 7315/);
});

test('faulty YAML is marked and kept, and the last valid policy stays in force', async ({
  app,
  page,
}) => {
  await app.link('Policies').click();
  await app.tab('YAML').click();
  await app.write('Policy in YAML', 'id: mine\ncondition: { always: true }\naction: block');
  await expect(page.getByText('Saved as a draft')).toBeVisible();
  await page.reload();
  await expect(page.getByText('Line 3: action must be')).toBeVisible();
  await expect(app.toggle('a-century-at-most')).toBeChecked();
  await app.write('Policy in YAML', 'id: mine\ncondition: { always: true }\naction: deny');
  await expect(app.toggle('mine')).toBeChecked();
});
