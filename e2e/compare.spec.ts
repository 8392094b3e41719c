import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { callTo, gate, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

async function compare(app, ...names) {
  for (const name of names) await app.dialog.getByRole('checkbox', { name, exact: true }).check();
  await app.button('Ask').click();
}
const column = (app, name) => app.dialog.getByRole('region', { name });
const continueWith = (app, name) =>
  column(app, name).getByRole('button', { name: 'Continue with this' }).click();

test.beforeEach(({ ollama }) =>
  ollama.configure({ models: [MODEL, { ...MODEL, name: 'cob:7b' }] }),
);

test('two models and an agent answer side by side, and the chat goes on with the chosen one', async ({
  unopened,
  ollama,
}) => {
  const app = await unopened.open({ model: 'pony:3b' });
  await app.composer.fill('6 * 7?');
  await app.button('Model: pony:3b').click();
  await app.button('Compare models or agents…').click();
  const pause = gate();
  ollama.reply(
    callTo('calculate', { expression: '6 * 7' }),
    [text('It is '), pause, text('**42**')],
    text('<b>41</b>'),
    text('Ask a teller'),
  );
  await compare(app, 'pony:3b', 'cob:7b', 'FrontDesk');
  await expect(column(app, /^pony/)).toContainText('It is');
  pause.open();
  await expect(app.button('Ask')).toBeVisible();
  await expect(app.dialog.getByRole('region')).toHaveText([
    /→ 42.*It is 42.*1 call/s,
    /<b>41<\/b>.*0 calls/s,
    /^FrontDesk · pony:3b.*Ask a teller/s,
  ]);
  expect(ollama.requests.map(({ model }) => model)).toEqual([
    'pony:3b',
    'pony:3b',
    'cob:7b',
    'pony:3b',
  ]);

  await continueWith(app, 'cob:7b');
  await expect(app.log).toContainText('2 / 3');
  ollama.reply(text('Yes'));
  await app.send('Sure?');
  const { model, messages } = ollama.requests.at(-1);
  expect([model, ...messages.map(({ content }) => content)]).toEqual([
    'cob:7b',
    '6 * 7?',
    '<b>41</b>',
    'Sure?',
  ]);
});

test('a tool that wrote for one answer asks before it runs for another, and one that read does not', async ({
  app,
  ollama,
  site,
}) => {
  const send = (method) =>
    `return (await host.fetch('${site.url}', { method: '${method}' })).status`;
  await app.import({ tools: [tool('ship', send('POST')), tool('track', send('GET'))] });
  ollama.reply(callTo('ship'), callTo('track'), text('Shipped'));
  await app.send('Ship it', 'Always allow', 'Always allow');

  await app.button('Compare answers').click();
  ollama.reply(callTo('track'), callTo('ship'), text('Not shipped'));
  await compare(app, 'cob:7b');
  await expect(app.dialog).toContainText('already run for another answer');
  await app.dialog.getByRole('button', { name: 'Deny' }).click();
  await continueWith(app, 'cob:7b');
  expect(site.requests.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET']);
  expect(
    await paddock(['replay', await saved('chat.json', JSON.stringify(await app.export()))]),
  ).toMatchObject({ code: 0 });
});

test('stopping a comparison asks no further model', async ({ app, ollama, page }) => {
  await app.composer.fill('Hi');
  await app.button('Model: pony:3b').click();
  await app.button('Compare models or agents…').click();
  ollama.reply([text('Hel'), gate()]);
  await compare(app, 'pony:3b', 'cob:7b');
  await expect(column(app, 'pony:3b')).toContainText('Hel');
  await app.button('Stop comparing').click();
  await expect(app.button('Ask')).toBeVisible();
  await page.keyboard.press('Escape');
  await app.settled();
  expect(ollama.requests).toHaveLength(1);
});
