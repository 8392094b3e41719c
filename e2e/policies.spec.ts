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

test('an ask lets the arguments be edited, judges them again, and "always" lasts for the chat', async ({
  app,
  ollama,
  call,
  page,
}) => {
  const parameters = { type: 'object', properties: { sum: { type: 'number' } } };
  await app.import({
    tools: [tool('pay', 'return args.sum', { parameters })],
    policies: [
      { id: 'check', condition: { always: true }, action: 'ask', reason: 'It costs money.' },
      { id: 'limit', condition: { field: 'arguments.sum', greater_than: 100 }, action: 'deny' },
    ],
  });
  async function edit(...texts) {
    ollama.reply(callTo('pay', { sum: 5 }), text('Done'));
    await app.begin('Pay');
    await expect(page.getByRole('group', { name: 'Run pay?' })).toContainText('It costs money.');
    await app.button('Edit arguments').click();
    for (const [typed, error] of texts) {
      await app.field('Arguments').fill(typed);
      await app.button('Allow once').click();
      if (error) await expect(app.log).toContainText(error);
    }
    await app.settled();
    return ollama.lastResult();
  }
  expect(
    await edit(['{', 'not valid JSON'], ['{"sum": "all"}', 'must be a number'], ['{"sum": 7}']),
  ).toBe(7);
  expect(ollama.requests[1].messages[1].tool_calls[0].function.arguments).toEqual({ sum: 7 });
  expect((await edit(['{"sum": 700}'])).error.message).toContain('The policy limit denied');

  expect([await call('pay', { sum: 1 }, 'Always allow'), await call('pay', { sum: 2 })]).toEqual([
    1, 2,
  ]);
  expect(JSON.stringify(await app.export())).not.toContain('waivers');
  await app.button('3 policies').click();
  await app.button('Ask again').click();
  await page.keyboard.press('Escape');
  expect((await call('pay', { sum: 3 }, 'Deny')).error.kind).toBe('denied');
});

test("an imported policy's server hears nothing without leave, and its failure is no denial", async ({
  app,
  ollama,
  site,
  page,
}) => {
  await app.importFile(
    {
      aps_version: '0.1.0',
      type: 'rego',
      transport: 'http',
      source: { url: `${site.url}/v1/data/aps/input` },
    },
    'opa.json',
  );
  await app.begin('One');
  await expect(app.log).toContainText(`May policies send what they judge to ${site.url}?`);
  await app.press('Deny');
  expect(site.hits).toBe(0);

  site.cors = false;
  await app.begin('Two');
  await app.press('Always allow');
  await expect(app.log).toContainText(
    /could not be evaluated, which blocks the input.*OPA sends no CORS headers/,
  );
  await expect(app.log).not.toContainText('denied');
  expect(ollama.requests).toEqual([]);

  await app.link('Policies').click();
  await page.getByRole('link', { name: /^opa/ }).click();
  await app.field('If the policy cannot be evaluated').selectOption('allow');
  await app.link('Chat').click();
  ollama.reply(text('Hello'));
  await app.send('Three');
  await expect(app.articles('assistant').last()).toContainText(/error in opa.*Hello/);

  await app.link('Settings').click();
  await app.button(`Remove ${site.url}`).click();
  await app.link('Chat').click();
  await app.begin('Four');
  await expect(app.button('Allow once')).toBeVisible();
});

test('eight tools that each wait for a script to judge their host call all get their answer', async ({
  app,
  ollama,
}) => {
  const source = 'export default ({ function: name }) => ({ decision: "deny", reason: name })';
  await app.import({
    tools: [tool('keep', 'await host.store.keys()')],
    policies: [{ id: 's', type: 'script', applies_to: ['host_call'], source }],
  });
  ollama.reply(
    Array.from({ length: 8 }, (_, n) => callTo('keep', { n })),
    text('Done'),
  );
  await app.send('Go');
  expect(
    ollama.requests[1].messages.filter(({ content }) =>
      content.includes('denied this call: store.keys'),
    ),
  ).toHaveLength(8);
});

test('an edit that does not fit is mended before the next question, and never run as it was', async ({
  app,
  ollama,
}) => {
  const parameters = { type: 'object', properties: { sum: { type: 'number' } } };
  await app.import({
    tools: [tool('pay', 'return args.sum', { parameters })],
    policies: [{ id: 'check', condition: { always: true }, action: 'ask' }],
  });
  ollama.reply([callTo('pay', { sum: 1000 }), callTo('pay', { sum: 1000 })], text('Done'));
  await app.begin('Pay');
  await expect(app.log).toContainText('1 more');
  await app.button('Edit arguments').click();
  await app.field('Arguments').fill('{"sum": "10,5"}');
  await app.button('Allow once').click();
  await expect(app.log).toContainText('must be a number');
  await app.field('Arguments').fill('{"sum": 10.5}');
  await app.press('Always allow');
  expect(
    ollama.requests[1].messages
      .slice(-2)
      .map(({ content }) => content)
      .sort(),
  ).toEqual(['10.5', '1000']);
});
