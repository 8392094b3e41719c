import { tool } from './setup/app';
import { expect, test } from './setup/test';

test('the editor completes `args` from the schema, and `host`', async ({ app, page }) => {
  await app.button('Write a tool').click();
  const options = page.getByRole('listbox').getByRole('option');
  await app.write('Source', 'export default (args, host) => ');
  await page.keyboard.type('args.');
  await expect(options).toHaveText(['namestring']);
  await options.click();
  await page.keyboard.type(' + host.files.re');
  await expect(options).toHaveText([/^read\(/, /^readBytes\(/, /^remove\(/]);
  await expect(app.field('Source')).toContainText('args.name + host');
});

test('a version is kept at the first change after a run, and can be compared and brought back', async ({
  app,
  page,
}) => {
  await app.button('Write a tool').click();
  for (const number of [1, 2]) await app.write('Source', `export default () => ${number}`);
  await app.button('Run').click();
  await expect(app.field('Trial')).toContainText('The call took');
  await app.write('Source', 'export default () => 3');
  await app.button('Earlier versions').click();
  await expect(app.field('Version').getByRole('option')).toHaveCount(2);
  await expect(app.dialog.locator('del, ins')).toHaveText([
    '-export default () => 2',
    '+export default () => 3',
  ]);
  await app.field('Version').selectOption({ index: 1 });
  await app.button('Go back to this version').click();
  await expect(app.field('Source')).toContainText('Hello');
  await app.button('Earlier versions').click();
  await expect(page.locator('del')).toHaveText(['-export default () => 3']);
});

test('saved tests catch a change, and leave stored values as they were', async ({ app, page }) => {
  const counter = tool(
    'counter',
    'await host.store.set("n", (await host.store.get("n")) + 1); return host.store.get("n")',
    {
      tests: [
        { arguments: {}, result: '1' },
        { arguments: { again: true }, result: '1' },
      ],
    },
  );
  await app.import({ tools: [counter] });
  await app.button('Write a tool').click();
  for (const args of ['{"name": "Bo"}', '{}']) {
    await app.field('Sample arguments').fill(args);
    await app.button('Run').click();
    await app.button('Save as test').click();
  }
  await app.button('Run all').click();
  await expect(page.getByText('2 of 2 passed')).toBeVisible();
  await app.write('Source', 'export default () => "Bye"');
  await expect(page.getByText('passed')).toHaveCount(0);

  await app.inTools('Run all tests');
  await app.button('Always allow').click();
  await expect(app.dialog).toContainText('3 of 4 passed');
  await expect(app.dialog).toContainText('should give Hello, Bo! The tool returned Bye');
  expect((await app.stored()).shelves).toEqual([]);
});

test('the demo calls a tool with the arguments on show, which follow its types', async ({
  unopened: app,
}) => {
  await app.open({ model: 'simulated:demo' });
  await app.button('Write a tool').click();
  await app.field('Type of name').selectOption('number');
  await expect(app.field('Sample arguments')).toHaveValue('{"name":1}');
  await app.field('Sample arguments').fill('{"name":7}');
  await app.press('Have the demo call it');
  await expect(app.articles('tool')).toContainText('Hello, 7!');
});

test('a pasted schema starts a tool, which tags then find', async ({ app, page }) => {
  await app.inTools('Start from a schema');
  await app.field('Tool definition').fill('{"type": "function"}');
  await app.button('Create').click();
  await expect(app.dialog).toContainText('needs a name');
  const parameters = {
    type: 'object',
    properties: { city: { type: 'string' } },
    required: ['city'],
  };
  await app
    .field('Tool definition')
    .fill(JSON.stringify([{ type: 'function', function: { name: 'weather', parameters } }]));
  await app.button('Create').click();
  await expect(app.field('Source')).toContainText('type Args = { city: string }');
  await app.button('Run').click();
  await expect(app.field('Trial')).toContainText('weather is not written yet');

  await app.field('Tags').pressSequentially('sky, web,');
  await app.button('sky').click();
  await expect(page.getByRole('switch')).toHaveCount(1);
  await app.button('sky').click();
  await app.field('Filter tools').fill('WEEKDAY');
  await expect(page.getByRole('switch')).toHaveAccessibleName('date_math');
  expect((await app.export()).tools).toMatchObject([
    { name: 'weather', parameters, tags: ['sky', 'web'] },
  ]);
});

test('every tool of the gallery works as it is added', async ({ app, call, site }) => {
  await app.inTools('Gallery');
  for (const button of await app.dialog.getByRole('button', { name: /^Add / }).all())
    await button.click();
  await app.button('Close').click();
  await app.link('Chat').click();
  site.answer = () =>
    new Response('<title>Hay</title><script>x</script><p>Oats &amp; <b>bran</b>&#33;', {
      headers: { 'Content-Type': 'text/html' },
    });

  expect(await call('fetch_page', { url: site.url }, 'Allow once')).toBe('Hay\nOats & bran!');
  expect(await call('ping', { url: site.url }, 'Always allow')).toEqual({
    up: true,
    ms: expect.any(Number),
  });
  await site.close();
  expect(await call('ping', { url: site.url })).toMatchObject({ up: false });

  await call('notes', { action: 'save', title: 'Feed', text: 'At six' }, 'Always allow');
  expect(await call('notes', { action: 'read', title: 'Feed' })).toBe('At six');
  expect((await call('notes', { action: 'read', title: 'x' })).error.hints).toEqual([
    'The notes are: Feed.',
  ]);

  await call('write_file', { name: 'a.csv', text: 'kg\n1\n2' }, 'Allow once');
  expect(await call('read_file', { name: 'a.csv' }, 'Allow once')).toBe('kg\n1\n2');
  expect(await call('summarise_csv', { name: 'a.csv' }, 'Allow once')).toMatchObject({
    rows: 2,
    columns: [{ name: 'kg', mean: 1.5 }],
  });
});
