import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { WebSocket } from 'ws';
import { encodeToken } from '../src/tools/mcp/bridge-protocol';
import { STARTER_TOOLS } from '../src/tools/starters';
import { paddock, saved } from './setup/command';
import { everythingServer, filesystemServer, requireSignIn, serveMcp, test } from './setup/mcp';
import { callTo, text } from './setup/ollama';
import { expect } from './setup/test';

const config = (mcpServers) => saved('mcp.json', JSON.stringify({ mcpServers }));

const NO_SECRETS = {
  id: 'no-secrets',
  applies_to: ['tool_call'],
  tools: ['write_file'],
  condition: { field: 'arguments.path', contains: ['secret'] },
  action: 'deny',
};

/** Has the model write two files with the real filesystem server. */
async function prepareWrites(ollama) {
  const folder = path.dirname(await saved('notes/empty.txt', ''));
  const write = (name) => callTo('write_file', { path: path.join(folder, name), content: 'Hay' });
  ollama.reply(write('open.txt'), write('secret.txt'), text('Done'));
  const listWritten = () =>
    ['open.txt', 'secret.txt'].filter((name) => existsSync(path.join(folder, name)));
  return { mcp: await config({ files: filesystemServer(folder) }), listWritten };
}

test('the page uses the filesystem server, a policy denies one write, and the run replays without the server', async ({
  serve,
  ollama,
}) => {
  const { mcp, listWritten } = await prepareWrites(ollama);
  const { app, stop } = await serve(['--mcp', mcp]);
  expect(app.page.url()).not.toContain('token');
  await app.import({ policies: [NO_SECRETS] });
  await app.send('Write them', 'Allow once');
  expect(listWritten()).toEqual(['open.txt']);
  expect(ollama.lastResult().error.message).toContain('no-secrets');

  const file = await saved('run.json', JSON.stringify(await app.export()));
  await stop();
  expect(await paddock(['replay', file])).toMatchObject({ code: 0 });
});

test("one switch turns all of a server's tools off in a chat, and each can then be turned on alone", async ({
  serve,
  ollama,
}) => {
  const folder = path.dirname(await saved('notes/empty.txt', ''));
  const { app } = await serve(['--mcp', await config({ files: filesystemServer(folder) })]);
  const toggle = (name) => app.page.getByRole('switch', { name, exact: true }).click();
  async function listOfferedAfter(...switches) {
    await app.button(/^\d+ tools$/).click();
    for (const name of switches) await toggle(name);
    await app.page.keyboard.press('Escape');
    ollama.reply(text('Done'));
    await app.send('Hi');
    return ollama.requests.at(-1).tools.map((tool) => tool.function.name);
  }

  const all = await listOfferedAfter();
  const own = await listOfferedAfter('The tools of files');
  expect(all).toEqual(expect.arrayContaining([...own, 'read_text_file', 'write_file']));
  expect(own).toEqual(STARTER_TOOLS.map(({ name }) => name));
  expect(await listOfferedAfter('read_text_file')).toEqual([...own, 'read_text_file']);
  expect(await listOfferedAfter('The tools of files')).toEqual(own);
  await listOfferedAfter('The tools of files');
  await expect(app.button(`${all.length} tools`)).toBeVisible();
});

test('paddock eval uses the filesystem server under the same policy, and only with a grant', async ({
  ollama,
}) => {
  const dataset = await saved(
    'cases.yaml',
    'cases:\n  - inputs: Write them\n    evaluators:\n      - ToolCorrectness: [write_file]',
  );
  const policy = await saved('policy.json', { policies: [NO_SECRETS] });
  for (const [grant, code, written] of [
    [[], 1, []],
    [['--grant', 'run files'], 0, ['open.txt']],
  ]) {
    const { mcp, listWritten } = await prepareWrites(ollama);
    const ended = await paddock([
      'eval',
      dataset,
      '--host',
      ollama.url,
      '--mcp',
      mcp,
      '--with',
      policy,
      ...grant,
    ]);
    expect([ended.code, listWritten()], ended.err).toEqual([code, written]);
    expect(ended.err.includes('add --grant "run write_file"')).toBe(code === 1);
  }
});

test('the page gets an image, progress, a form, a prompt and a resource from server-everything', async ({
  serve,
  ollama,
  page,
}) => {
  const { app } = await serve(['--mcp', await config({ everything: everythingServer() })]);
  ollama.reply(callTo('get-tiny-image', {}), text('A logo'));
  await app.send('Show it', 'Allow once');
  await expect(app.log.getByRole('img', { name: /^get-tiny-image-.*png$/ })).toHaveJSProperty(
    'naturalWidth',
    20,
  );

  ollama.reply(callTo('trigger-long-running-operation', { duration: 300, steps: 3000 }));
  await app.begin('Work');
  await app.approve();
  await expect(app.log.getByRole('progressbar', { name: 'Progress' })).toHaveAttribute(
    'max',
    '3000',
  );
  await app.press('Stop');

  ollama.reply(callTo('trigger-elicitation-request', {}), text('Thanks'));
  await app.begin('Ask me');
  await app.approve();
  await app.field('String (required)').fill('Ann Example');
  await app.press('Answer');
  expect(ollama.lastResult()).toMatch(/"name": "Ann Example".*"integer": 42/s);

  await app.button('MCP prompts and resources').click();
  await page.getByRole('button', { name: /^args-prompt/ }).click();
  await app.field('city').fill('York');
  await app.button('Add to the message').click();
  await expect(app.composer).toHaveValue(/weather in York/);
  await app.button('MCP prompts and resources').click();
  await page.getByRole('button', { name: /^architecture\.md/ }).click();
  await expect(page.getByRole('list', { name: 'Attachments' })).toContainText('architecture.md');

  await app.link('Tools').click();
  await app.tab('MCP').click();
  await page.getByRole('button', { name: /^Traffic/ }).click();
  await expect(page.getByText('notifications/cancelled').first()).toBeAttached();
});

test('the command reaches a server without CORS for the page, and signs in to it', async ({
  serve,
  site,
  otherSite,
  ollama,
}) => {
  serveMcp(site);
  requireSignIn(site, otherSite);
  site.cors = otherSite.cors = false;
  const broken = {
    command: process.execPath,
    args: ['-e', 'console.error("No disk"); process.exit(3)'],
  };
  const { app } = await serve([
    '--mcp',
    await config({ scales: { url: `${site.url}/mcp` }, broken }),
  ]);
  await app.link('Tools').click();
  await app.tab('MCP').click();
  await expect(app.page.getByRole('group', { name: 'MCP server broken' })).toContainText(
    /exit code 3.*No disk/s,
  );
  await app.link('Sign in').click();
  await expect(app.toggle('weigh')).toBeChecked();

  await app.link('Chat').click();
  ollama.reply(callTo('weigh', { tag: 1 }), text('Done'));
  await app.send('Go', 'Allow once');
  expect(ollama.lastResult()).toBe('1 weighs 500 kg');
});

test('another origin, a wrong token and a wrong Host reach no server, and nothing can start a program', async ({
  serve,
  site,
  otherSite,
  context,
}) => {
  serveMcp(site);
  const { app, url } = await serve(
    ['--mcp', await config({ scales: { url: `${site.url}/mcp` } })],
    { PADDOCK_TOKEN: 'right' },
  );
  await app.link('Tools').click();
  await expect(app.toggle('weigh')).toBeVisible();
  const { hits } = site;
  const address = `ws://${new URL(url).host}/bridge`;
  const open = (token, headers) =>
    new WebSocket(address, ['paddock', encodeToken(token)], { headers });
  const statusOf = async (socket) => (await once(socket, 'unexpected-response'))[1].statusCode;
  expect(await statusOf(open('wrong'))).toBe(401);
  expect(await statusOf(open('right', { host: `a.example:${new URL(url).port}` }))).toBe(403);

  const foreign = await context.newPage();
  await foreign.goto(otherSite.url);
  const tryFromPage = (args) =>
    new Promise((resolve) =>
      Object.assign(new WebSocket(...args), {
        onopen: () => resolve('open'),
        onclose: () => resolve('refused'),
      }),
    );
  expect(await foreign.evaluate(tryFromPage, [address, ['paddock', encodeToken('right')]])).toBe(
    'refused',
  );
  expect(site.hits).toBe(hits);

  const marker = test.info().outputPath('started');
  const program = {
    command: process.execPath,
    args: ['-e', `require('fs').writeFileSync(${JSON.stringify(marker)}, '')`],
  };
  const socket = open('right');
  await once(socket, 'open');
  socket.send('Not JSON');
  socket.send(JSON.stringify({ t: 'q', i: '1', m: 'refresh', a: [program] }));
  expect(JSON.parse((await once(socket, 'message'))[0])).toMatchObject({ i: '1', e: {} });
  socket.close();
  const tools = [{ name: 'x', language: 'mcp', source: '', ...program, mcp: program }];
  await app.link('Chat').click();
  await app.import({ tools, mcpServers: { x: program } });
  await app.link('Tools').click();
  await app.tab('MCP').click();
  await expect(app.page.getByRole('group', { name: /^MCP server/ })).toHaveCount(1);
  expect(existsSync(marker)).toBe(false);
});

test('a server that fails ends the command with its log, two of a name both get one, and no server outlives the command', async ({
  ollama,
  serve,
}) => {
  const run = async (servers) =>
    paddock(['run', 'Go', '--host', ollama.url, '--yes', '--mcp', await config(servers)]);
  const broken = {
    command: process.execPath,
    args: ['-e', 'console.error("No disk"); process.exit(3)'],
  };
  expect(await run({ broken })).toMatchObject({
    code: 1,
    err: expect.stringMatching(/^broken: .*exit code 3.*No disk/s),
  });

  ollama.reply(callTo('two_get-sum', { a: 2, b: 3 }), text('Done'));
  expect(await run({ one: everythingServer(), two: everythingServer() })).toMatchObject({
    code: 0,
  });
  expect(ollama.lastResult()).toContain('is 5');

  // This program never answers, and does not end when its input does.
  const file = test.info().outputPath('pid');
  const source = `require('fs').writeFileSync(${JSON.stringify(file)}, String(process.pid)); setInterval(() => {}, 1000)`;
  const { stop } = await serve([
    '--mcp',
    await config({ deaf: { command: process.execPath, args: ['-e', source] } }),
  ]);
  await expect.poll(() => existsSync(file) && readFileSync(file, 'utf8')).toBeTruthy();
  await stop();
  expect(() => process.kill(Number(readFileSync(file, 'utf8')), 0)).toThrow('ESRCH');
});
