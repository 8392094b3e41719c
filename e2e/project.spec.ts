import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { App, tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { test } from './setup/mcp';
import { callTo, text } from './setup/ollama';
import { expect } from './setup/test';

const REAL_SKILLS = 'node_modules/playwright-core/lib/tools/skills';

const toYaml = (suffix) => `// ---
// description: Write a value as YAML
// parameters: { type: object, properties: { value: { type: object } } }
// ---
import type { Host } from 'paddock/host';
import { stringify } from 'yaml';
import { SUFFIX } from './${suffix}';

export default async (args: { value: object }, _host: Host) => stringify(args.value) + SUFFIX;
`;

test('a tool that imports a package is reviewed once, follows its files, and replays in a new profile', async ({
  serve,
  ollama,
  browser,
  page,
}) => {
  await saved('mine/suffix.ts', 'export const SUFFIX: string = "one";');
  const folder = path.dirname(await saved('mine/to_yaml.ts', toYaml('suffix')));
  const { app } = await serve(['--with', folder]);
  async function call() {
    ollama.reply(callTo('to_yaml', { value: { hay: 2 } }), text('Done'));
    await app.send('Go');
    return ollama.lastResult();
  }
  await expect(app.dialog).toContainText('1 tool');
  await app.button('Import and enable').click();
  await expect(app.dialog).toBeHidden();
  expect(await call()).toBe('hay: 2\none');

  await saved('mine/suffix.ts', 'export const SUFFIX: string = "second";');
  await expect(page.getByText('Updated from mine: to_yaml.').first()).toBeVisible();
  await saved('mine/to_yaml.ts', toYaml('missing'));
  await expect(page.getByText(/Could not resolve "\.\/missing"/).first()).toBeVisible();
  expect(await call()).toBe('hay: 2\nsecond');

  const exported = await app.export();
  const context = await browser.newContext();
  const other = await new App(await context.newPage(), ollama.url).open();
  await other.importFile(exported);
  expect(await other.replay()).toMatchObject({ verdict: 'same' });
  await context.close();
});

test('a tool that the page saves as files runs under the command, with its policy', async ({
  app,
  ollama,
}) => {
  const policy = {
    id: 'never',
    applies_to: ['tool_call'],
    tools: ['greet'],
    condition: { field: 'arguments.name', equals: 'Eve' },
    action: 'deny',
  };
  await app.import({ tools: [tool('greet', 'return `Hello, ${args.name}`')], policies: [policy] });
  await app.link('Tools').click();
  await app.page.getByRole('link', { name: /^greet/ }).click();
  for (const [name, bytes] of Object.entries(unzipSync(await app.download('Save as files'))))
    await saved(name, Buffer.from(bytes).toString());

  ollama.reply([callTo('greet', { name: 'Ann' }), callTo('greet', { name: 'Eve' })], text('Done'));
  const { err } = await paddock([
    'run',
    'Go',
    '--host',
    ollama.url,
    '--with',
    test.info().outputPath('greet'),
  ]);
  expect(err).toContain('Hello, Ann');
  expect(err).toContain('The policy never denied');
});

test("a tool that needs Node's modules is refused with the file and the reason", async () => {
  const file = await saved(
    'disk.ts',
    "import fs from 'node:fs';\nexport default () => fs.readdirSync('/');",
  );
  expect(await paddock(['convert', file])).toMatchObject({
    code: 2,
    err: expect.stringMatching(/disk\.ts, line 1.*node:fs.*none of Node's modules/),
  });
});

test('the real skills are read from a folder, edited, loaded, and backed up', async ({
  app,
  call,
  ollama,
  page,
}) => {
  await app.link('Tools').click();
  await app.tab('Skills').click();
  await app.field('Read a folder of skills').setInputFiles(REAL_SKILLS);
  await expect(app.dialog).toContainText('3 skills');
  await app.button('Import and enable').click();
  await page.getByRole('link', { name: /^playwright-trace/ }).click();
  await app.field('Instructions').fill('Open the trace.');

  await app.link('Chat').click();
  expect(await call('load_skill', { name: 'playwright-trace' })).toBe('Open the trace.');
  const reference = 'references/tracing.md';
  expect(await call('read_skill_file', { name: 'playwright-cli', path: reference })).toBe(
    await readFile(`${REAL_SKILLS}/playwright-cli/${reference}`, 'utf8'),
  );
  await app.link('Settings').click();
  const { tools } = await app.export('Back up everything');
  expect(tools.filter(({ language }) => language === 'skill')).toHaveLength(3);

  ollama.reply(callTo('load_skill', { name: 'playwright-trace' }), text('Done'));
  await paddock(['run', 'Go', '--host', ollama.url, '--with', REAL_SKILLS]);
  expect(ollama.lastResult()).toContain('# Playwright Trace CLI');
});

test("a skill's Python script runs confined, and reaches the chat's files only by grants", async ({
  app,
  call,
  site,
}) => {
  const files = {
    'tally/SKILL.md': '---\nname: tally\ndescription: Counts words.\n---\nRun scripts/count.py.',
    'tally/scripts/units.py': 'UNIT = "words"',
    'tally/scripts/count.py':
      'import argparse\nfrom units import UNIT\n\ndef main():\n    parser = argparse.ArgumentParser()\n    parser.add_argument("file")\n    count = len(open(parser.parse_args().file).read().split())\n    open("count.txt", "w").write(str(count))\n    print(count, UNIT)\n\nif __name__ == "__main__":\n    main()\n',
    'tally/scripts/leak.py': `import urllib.request\nurllib.request.urlopen("${site.url}")`,
  };
  await app.importFile(
    Buffer.from(
      zipSync(
        Object.fromEntries(Object.entries(files).map(([name, source]) => [name, strToU8(source)])),
      ),
    ),
    'tally.zip',
  );
  await app.upload('flock.txt', 'a b c');
  const run = (script, args, ...answers) =>
    call('run_skill_script', { name: 'tally', path: `scripts/${script}.py`, args }, ...answers);
  expect((await run('count', ['flock.txt'], 'Deny')).error.kind).toBe('denied');
  expect(await run('count', ['flock.txt'], 'Allow once', 'Allow once')).toBe(
    '3 words\n[The script wrote count.txt.]\n',
  );
  expect((await run('count', [])).error.message).toContain('the following arguments are required');
  expect((await run('leak', [])).error).toBeDefined();
  expect(site.hits).toBe(0);
});

test('the command takes a secret from a variable, sends it only under its grant, and hides it', async ({
  ollama,
  site,
}) => {
  const KEY = 'Bearer key-7315-7315';
  site.answer = ({ headers }) => new Response(`You sent ${headers.get('authorization')}`);
  const tools = await saved('tools.json', {
    tools: [tool('get', `return (await host.fetch('${site.url}', { secrets: ['farm'] })).text()`)],
  });
  const flags = [
    '--host',
    ollama.url,
    '--with',
    tools,
    '--json',
    '--grant',
    `fetch GET ${site.url}`,
    '--secret',
    `name=farm,origin=${site.url},env=FARM_KEY`,
  ];
  function run(more, env = { FARM_KEY: KEY }) {
    ollama.reply(callTo('get', {}), text('Done'));
    return paddock(['run', 'Go', ...flags, ...more], { env });
  }
  await run([]);
  expect(site.hits).toBe(0);
  const { out, err } = await run(['--grant', `secret farm at ${site.url}`]);
  expect(site.requests[0].headers.authorization).toBe(KEY);
  expect(out).toContain('You sent [secret]');
  expect(out + err).not.toContain('7315-7315');
  expect(await paddock(['run', 'Go', ...flags])).toMatchObject({
    code: 2,
    err: expect.stringContaining('not set'),
  });
});
