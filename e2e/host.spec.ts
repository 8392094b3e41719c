import { tool } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const DENIED = { error: { kind: 'denied' } };

test('files are read and written only when allowed, and belong to one chat', async ({
  app,
  call,
  page,
}) => {
  await app.import({
    tools: [
      tool('read', 'return host.files.read(args.name)'),
      tool('write', 'await host.files.write("out/b.txt", args.text); return host.files.list()'),
    ],
  });
  await app.upload('a.txt', '\ufeffHay');
  await page.reload();
  expect(await call('read', { name: 'a.txt' }, 'Deny')).toMatchObject(DENIED);
  expect(await call('read', { name: 'a.txt' }, 'Always allow')).toBe('Hay');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Go');

  await app.button('Editor').click();
  await app.tab('Files').click();
  expect(await call('write', { text: 'Oats' }, 'Deny')).toMatchObject(DENIED);
  expect((await app.stored()).shelves.map(({ name }) => name)).toEqual(['a.txt']);
  expect(await call('write', { text: '<b>Oats' }, 'Allow once', 'Allow once')).toEqual([
    { name: 'a.txt', size: 6 },
    { name: 'out/b.txt', size: 7 },
  ]);
  await app.files().last().click();
  await expect(page.getByRole('tabpanel')).toContainText('<b>Oats');
  expect(String(await app.download('Download'))).toBe('<b>Oats');
  await app.button('Delete').click();
  await expect(app.files()).toHaveText(['a.txt']);
  await app.button('Undo').click();
  await expect(app.files()).toHaveText(['a.txt', 'out/b.txt']);

  await app.button('New chat').click();
  expect((await call('read', { name: 'a.txt' })).error.message).toContain('The files are: none');
});

test("a chat's files go into its export, and go and come back with it", async ({ app }) => {
  await app.upload('a.bin', [0, 255, 128]);
  const file = await app.export();
  expect(file.conversations[0].files).toEqual([{ name: 'a.bin', data: 'AP+A' }]);
  const remove = async () => {
    await app.button('This chat').click();
    await app.button('Delete').click();
    await expect(app.button('Export')).toBeHidden();
    expect((await app.stored()).shelves).toEqual([]);
  };
  await remove();
  await app.button('Undo').click();
  await expect(app.files()).toHaveText(['a.bin']);
  await remove();
  await app.import(file);
  expect((await app.export()).conversations).toEqual(file.conversations);
});

test('values are kept only when allowed, for one tool, and are in a backup', async ({
  app,
  call,
  page,
}) => {
  const code =
    'await host.store.set("n", (await host.store.get("n")) + 1); return host.store.get("n")';
  await app.import({ tools: [tool('count', code), tool('other', code)] });
  expect(await call('count', {}, 'Deny')).toMatchObject(DENIED);
  expect((await app.stored()).shelves).toEqual([]);
  expect(await call('count', {}, 'Always allow')).toBe(1);
  await page.reload();
  await app.button('New chat').click();
  expect([await call('count'), await call('other', {}, 'Allow once')]).toEqual([2, 1]);

  await app.link('Settings').click();
  const backup = await app.export('Back up everything');
  await app.link('Tools').click();
  await app.link('count The count tool').click();
  await app.button('Delete').click();
  await expect(app.toggle('count')).toBeHidden();
  await app.import(backup, 'Restore');
  await app.button('New chat').click();
  expect(await call('count', {}, 'Allow once')).toBe(3);
});

test('a tool puts a question only when allowed', async ({ app, call, ollama }) => {
  await app.import({ tools: [tool('quiz', 'return host.ask("Which field?", args.choices)')] });
  expect(await call('quiz', {}, 'Deny')).toMatchObject(DENIED);
  expect(await call('quiz', { choices: ['North', 'South'] }, 'Always allow', 'South')).toBe(
    'South',
  );
  expect(await call('quiz', {}, 'Do not answer')).toMatchObject(DENIED);

  ollama.reply(callTo('quiz'), text('Done'));
  await app.begin('Go');
  await expect(app.log.getByRole('group', { name: 'quiz asks: Which field?' })).toBeVisible();
  await app.field('Your answer').fill('The wet one');
  await app.press('Answer');
  expect(ollama.lastResult()).toBe('The wet one');
});

test('the model is asked only when allowed, and under the same policies', async ({
  app,
  call,
  ollama,
}) => {
  const policy = {
    id: 'no-ragwort',
    applies_to: ['output'],
    condition: { field: 'response.content', contains: ['ragwort'] },
    action: 'deny',
  };
  await app.import({
    tools: [tool('think', 'return host.model("Name a plant", { system: "Be brief" })')],
    policies: [policy],
  });
  expect(await call('think', {}, 'Deny')).toMatchObject(DENIED);
  expect(ollama.requests).toHaveLength(2);

  ollama.reply(callTo('think'), text('Clover'), callTo('think'), text('Ragwort'), text('Done'));
  await app.begin('Go');
  await app.press('Always allow');
  const [, asked, told, , last] = ollama.requests.slice(2);
  expect(asked.messages).toEqual([
    { role: 'system', content: 'Be brief' },
    { role: 'user', content: 'Name a plant' },
  ]);
  expect(asked.tools ?? []).toEqual([]);
  expect(told.messages.at(-1).content).toBe('Clover');
  expect(last.messages.at(-1).content).toContain('no-ragwort');
  expect(JSON.stringify(await app.stored())).not.toContain('Ragwort');
});

test('another tool is called only when allowed, and runs under its own grants', async ({
  app,
  call,
  site,
}) => {
  await app.import({
    tools: [
      tool('outer', 'return host.tools.inner({ url: args.url })'),
      tool('inner', 'return (await host.fetch(args.url)).text()'),
    ],
  });
  expect(await call('outer', { url: site.url }, 'Deny')).toMatchObject(DENIED);
  expect(await call('outer', { url: site.url }, 'Always allow', 'Deny')).toMatchObject(DENIED);
  expect(site.hits).toBe(0);
  expect(await call('outer', { url: site.url }, 'Allow once')).toBe('hello');
  expect(site.hits).toBe(1);
  await app.articles('tool').last().getByRole('listitem').locator('summary').click();
  await expect(app.articles('tool').last()).toContainText('host.fetch');
});

test("a script's third inner call is denied by a policy, and only its result reaches the model", async ({
  app,
  call,
  ollama,
  site,
}) => {
  const parameters = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };
  const visit = tool(
    'visit',
    `await host.fetch("${site.url}/" + args.n); return { n: args.n, bulk: "hay" }`,
    { parameters },
  );
  const policy = {
    id: 'two-at-most',
    applies_to: ['tool_call'],
    condition: { field: 'arguments.n', greater_than: 2 },
    action: 'deny',
  };
  await app.import({ tools: [visit], policies: [policy] });
  await app.button('4 tools').click();
  await app.toggle('Code mode').click();
  await app.page.keyboard.press('Escape');

  const code = `const seen = [];
    for (const n of [1, '2', 3]) seen.push(await tools.visit({ n }).then(({ n }) => n, (error) => error.message));
    return seen;`;
  expect(await call('run_code', { code }, 'Always allow')).toEqual([
    1,
    2,
    'The policy two-at-most denied this call',
  ]);
  expect(site.requests.map(({ path }) => path)).toEqual(['/1', '/2']);
  await expect(app.log.getByRole('listitem')).toHaveText([
    /visit n: 1/,
    /converted/,
    /denied by two-at-most/,
  ]);
  expect(ollama.requests[0].tools.at(-1).function.description).toContain(
    'await tools.visit(args: { n: number })',
  );
  expect(JSON.stringify(ollama.requests)).not.toContain('hay');

  const file = await app.export();
  file.conversations[0].id = 'copy';
  await app.import(file);
  expect((await app.export()).conversations).toEqual(file.conversations);
});
