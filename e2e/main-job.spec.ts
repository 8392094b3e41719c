import { App } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

test('write a tool, watch a model call it, reload, and export it all', async ({
  app,
  ollama,
  page,
  browser,
}) => {
  await app.button('Write a tool').click();
  await app.field('Name').fill('frost');
  await app.field('Description').fill('Lowest temperature tonight');
  await app.field('Name of parameter 1').fill('place');
  const source =
    'export default async ({ place }: { place: string }) => ({ place, low: -place.length });';
  await app.write('Source', source);

  ollama.reply(
    [{ thinking: 'Ask the tool.' }, callTo('frost', { place: 'Lier' })],
    text('Yes: **−4 °C**.'),
  );
  await app.send('Will it freeze in Lier?');

  expect(ollama.requests[0].tools.at(-1).function).toMatchObject({
    name: 'frost',
    description: 'Lowest temperature tonight',
    parameters: { properties: { place: { type: 'string' } }, required: ['place'] },
  });
  expect(ollama.requests[1].messages.at(-1)).toMatchObject({
    role: 'tool',
    content: '{"place":"Lier","low":-4}',
  });
  const transcript = [/Will it freeze/, /thinking/, /frost.*"low":-4/s, 'Yes: −4 °C.'];
  await expect(app.articles()).toHaveText(transcript);

  await page.reload();
  await expect(app.articles()).toHaveText(transcript);
  await app.articles('tool').locator('summary').click();
  await app.button('Edit the tool').click();
  await expect(app.field('Source')).toHaveText(source);

  const file = await app.export();
  expect(file).toMatchObject({ format: 'paddock', version: 1 });
  expect(file.tools).toContainEqual(expect.objectContaining({ name: 'frost', source }));
  expect(file.conversations[0].messages.map(({ role }) => role)).toEqual([
    'user',
    'assistant',
    'tool',
    'assistant',
  ]);

  const stranger = await new App(await browser.newPage(), ollama.url).open();
  await stranger.import(file, 'Import');
  await expect(stranger.articles()).toHaveText(transcript);
  await stranger.page.close();
});

test('with no server, the demo drives real tools and policies, and says what it is', async ({
  unopened: app,
  page,
}) => {
  // Stands for the usual address having nothing behind it, without a request going there.
  await page.route('http://localhost:11434/**', (route) => route.abort('connectionrefused'));
  await app.open({ host: '' });
  await expect(page.getByRole('alert')).toContainText('Nothing answers at http://localhost:11434');
  await app.button('Try the demo').click();

  await app.press('What is 17.5% of 2,340?');
  await expect(app.articles('assistant').last()).toHaveText('17.5% of 2,340 is 409.5.');
  await expect(app.log).toContainText('Simulated model');

  await app.button('Editor').click();
  await app.write('Source', 'export default () => 7');
  await app.press('Run the turn again');
  await expect(app.articles('assistant').last()).toHaveText('17.5% of 2,340 is 7.');
  await app.tab('Trace').click();
  await expect(page.getByRole('tabpanel').locator('code')).toHaveText([
    'invoke_agent default',
    'simulated:demo',
    'calculate',
    'simulated:demo',
  ]);

  await app.button('New chat').click();
  await app.press(await page.getByRole('button', { name: /marathon/ }).innerText());
  await expect(app.articles('assistant').last()).toContainText('42.194988 km');

  await app.send('What is the date a million days from now?');
  await expect(app.articles('tool').last()).toContainText('denied by a-century-at-most');

  await app.send('Who wrote Hamlet?');
  await expect(app.articles('assistant').last()).toContainText('a script, not a language model');
  const replies = (await app.export()).conversations[0].messages.filter(
    ({ role }) => role === 'assistant',
  );
  expect(replies.map(({ simulated }) => simulated)).toEqual([true, true, true, true, true]);
});
