import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { tool } from './setup/app';
import { paddock, saved, serving } from './setup/command';
import { callTo, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

test('run prints the answer alone, and tells of the calls and the simulator apart', async ({
  ollama,
}) => {
  ollama.reply(callTo('calculate', { expression: '6 * 7' }), text('It is 42.'));
  const { code, out, err } = await paddock(['run', '-'], {
    input: '6 × 7?',
    env: { OLLAMA_HOST: ollama.url },
  });
  expect([code, out, ollama.requests[0].messages[0].content]).toEqual([0, 'It is 42.\n', '6 × 7?']);
  expect(err).toMatch(/simulated model.*calculate → 42/s);
});

test('run denies what no flag allows, and names the flag', async ({ ollama, site }) => {
  const file = await saved('a.json', {
    tools: [tool('get', `return (await host.fetch("${site.url}")).status`)],
    policies: [{ id: 'careful', condition: { always: true }, action: 'ask' }],
  });
  const grant = `fetch GET ${site.url}`;
  async function run(...flags) {
    ollama.reply(callTo('get'), text('Done'));
    return (await paddock(['run', 'Go', '--host', ollama.url, '--with', file, ...flags])).err;
  }
  expect(await run()).toContain('add --approve "careful"');
  expect(await run('--approve', 'careful')).toContain(`add --grant "${grant}"`);
  expect(site.requests).toHaveLength(0);
  expect(await run('--approve', 'careful', '--grant', grant)).toContain('get → 200');
  expect(await run('--yes')).toContain('get → 200');
});

test("a tool that never ends is ended, and Node's own globals are out of its reach", async ({
  ollama,
}) => {
  const tools = [
    tool('spin', '/^(a+)+$/.test("a".repeat(99) + "!")', { limits: { timeMs: 200 } }),
    tool('peek', 'return [typeof process, typeof require, typeof fetch]'),
    { name: 'snake', language: 'python', source: 'def main(): return 1' },
  ];
  ollama.reply(
    tools.map(({ name }) => callTo(name)),
    text('Done'),
  );
  await paddock(['run', 'Go', '--host', ollama.url, '--with', await saved('a.json', { tools })]);
  expect(ollama.requests[1].messages.slice(-3).map(({ content }) => content)).toEqual([
    expect.stringContaining('"timeout"'),
    '["undefined","undefined","undefined"]',
    expect.stringContaining('only in the browser'),
  ]);
});

test('run --json gives a file that replays, and --with tries another tool on it', async ({
  ollama,
  collector,
}) => {
  ollama.reply(callTo('list_tables'), callTo('handoff_writer'), text('Done'));
  const csv = await saved('mine.csv', 'a,b\n1,2');
  const { out } = await paddock([
    'run',
    'Go',
    '--host',
    ollama.url,
    '--scenario',
    'analyst',
    '--file',
    csv,
    '--json',
    '--otlp',
    collector.url,
  ]);
  expect(collector.spans.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['invoke_workflow analyst', 'invoke_agent Writer']),
  );
  const report = JSON.parse((await paddock(['replay', '-', '--json'], { input: out })).out);
  expect(report).toMatchObject({
    verdict: 'same',
    steps: [{ calls: [{ result: expect.stringContaining('mine.csv') }] }, {}, { agent: 'Writer' }],
  });

  await mkdir(test.info().outputPath('mine'));
  await saved('mine/tool.json', { tools: [tool('list_tables', 'return []')] });
  const changed = await paddock(['replay', '-', '--with', test.info().outputPath('mine')], {
    input: out,
  });
  expect([changed.code, changed.out]).toEqual([1, expect.stringContaining('what list_tables did')]);
});

test('a turn that fails exits with 1, and a cloud model is not used unasked', async ({
  ollama,
}) => {
  ollama.reply({ error: 'out of memory' });
  expect(await paddock(['run', 'Go', '--host', ollama.url])).toMatchObject({ code: 1, out: '' });
  ollama.configure({ models: [{ ...MODEL, name: 'far:cloud' }] });
  expect(await paddock(['run', 'Go', '--host', ollama.url])).toMatchObject({
    code: 2,
    err: expect.stringContaining('cloud model'),
  });
  expect(ollama.requests).toHaveLength(1);
  await ollama.close();
  expect(await paddock(['run', 'Go', '--host', ollama.url])).toMatchObject({
    code: 1,
    err: expect.stringContaining('No Ollama answers'),
  });
});

test('a server that drops every connection is named, and the exit code is 1', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const ran = await paddock(['run', 'Go', '--host', `127.0.0.1:${server.address().port}`]);
  server.close();
  expect(ran).toMatchObject({ code: 1, err: expect.stringContaining('No Ollama answers') });
});

test('bad usage exits with 2, says why, and prints no result', async ({ ollama }) => {
  const run = ['run', 'Go', '--host', ollama.url];
  for (const [args, words] of [
    [['gallop'], 'no command "gallop"'],
    [['run'], 'PROMPT is missing'],
    [[...run, 'on'], 'one argument too many'],
    [[...run, '--fast'], "Unknown option '--fast'"],
    [[...run, '--model', 'mule'], 'It has: pony:3b'],
    [[...run, '--scenario', 'zoo'], 'Available scenarios: bank, analyst'],
    [[...run, '--grant', 'all'], 'is not a valid grant'],
    [['serve', '--port', '99999'], '--port takes'],
    [['serve', '--port', new URL(ollama.url).port], 'is in use'],
    [['convert', test.info().outputPath('gone')], 'no such file'],
    [
      ['replay', await saved('a.json', { conversations: [{ messages: [] }] })],
      'no recorded conversation',
    ],
    [['simulate', await saved('s.yaml', '- {txet: a}'), '--port', '0'], 'Reply 1'],
  ])
    expect(await paddock(args)).toEqual({ code: 2, out: '', err: expect.stringContaining(words) });
  expect(ollama.requests).toEqual([]);
});

test('the script in the help of simulate is served, and drives a turn', async () => {
  const { out: help } = await paddock(['simulate', '--help']);
  const server = await serving([
    'simulate',
    await saved('s.yaml', help.match(/^ {2}- .*/gm).join('\n')),
    '--port',
    '0',
  ]);
  const { out, err } = await paddock(['run', 'Go', '--host', server.url]).finally(server.stop);
  expect([out, err]).toEqual(['It is 42.\n', expect.stringContaining('calculate → 42')]);
});

test('convert prints a Paddock file', async () => {
  const { out } = await paddock(['convert', await saved('a.yaml', 'name: A\ngreeting: Hi')]);
  expect(JSON.parse(out)).toMatchObject({ format: 'paddock', agents: [{ name: 'A' }] });
});

test('serve gives its own files and no others', async () => {
  const server = await serving(['--port', '0']);
  const statusOf = (path) =>
    new Promise((resolve) =>
      get(server.url, { path }, (response) => resolve(response.resume().statusCode)),
    );
  const paths = [
    '/',
    '/paddock.schema.json',
    '/../package.json',
    '/..%2fpackage.json',
    '/%2e%2e/package.json',
    '/assets',
  ];
  expect(await Promise.all(paths.map(statusOf)).finally(server.stop)).toEqual([
    200, 200, 404, 404, 404, 404,
  ]);
});
