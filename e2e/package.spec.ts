import { copyFile, mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import OpenAI from 'openai';
import { ADD, ask, CLERK, TOKEN } from './setup/api';
import { paddockFile } from './setup/app';
import { execute, serving } from './setup/command';
import { examplesIn } from './setup/manual';
import { callTo, text } from './setup/ollama';
import { recordRun } from './setup/recorded-run';
import { expect, test } from './setup/test';

const MODULES = path.join(import.meta.dirname, '../node_modules');
const RELEASED_API = path.join(import.meta.dirname, 'released/testing-api.ts');

/** From a pack of this build, or from what `PADDOCK_INSTALL_FROM` names, which may need the registry. */
async function installIn(cwd) {
  const from = process.env.PADDOCK_INSTALL_FROM;
  const env = {
    npm_config_audit: 'false',
    npm_config_yes: 'false',
    npm_config_update_notifier: 'false',
    npm_config_offline: String(!from),
  };
  const shell = async (line) => {
    const { code, out, err } = await execute(line, [], { cwd, env, shell: true });
    expect(code, err).toBe(0);
    return out.trim();
  };
  await writeFile(path.join(cwd, 'package.json'), '{"type": "module"}');
  const source = from ?? (await shell(`npm pack --silent "${process.env.PACKAGE_FOLDER}"`));
  const [install, help] = examplesIn('docs/command.md')[0].split('\n');
  await shell(install.replace(/git\+\S+/, source));
  expect(await shell(help)).toContain('simulate');
  for (const name of ['@playwright/test', '@types/node']) {
    await mkdir(path.join(cwd, 'node_modules', path.dirname(name)), { recursive: true });
    await symlink(path.join(MODULES, name), path.join(cwd, 'node_modules', name), 'junction');
  }
}

/** The library's example, with its types, and `paddock api` each run a turn with a tool. */
async function useAgentIn(cwd, bin, ollama) {
  const file = path.join(cwd, 'shop.paddock.json');
  const policy = {
    id: 'ask-before-adding',
    applies_to: ['tool_call'],
    action: 'ask',
    condition: { always: true },
  };
  await writeFile(
    file,
    JSON.stringify(paddockFile({ tools: [ADD], agents: [CLERK], policies: [policy] })),
  );
  const example = examplesIn('docs/library.md')[0];
  await writeFile(path.join(cwd, 'example.js'), example);
  await writeFile(path.join(cwd, 'example.ts'), example.replace('event.result', 'event.reslut'));
  ollama.configure({
    script: ({ messages }) => ({
      parts: [
        messages.at(-1).role === 'tool'
          ? text(`It is ${messages.at(-1).content}.`)
          : callTo('add', { a: 2, b: 3 }),
      ],
    }),
  });
  const ran = await execute(process.execPath, ['example.js'], {
    cwd,
    env: { OLLAMA_HOST: ollama.url },
  });
  expect(ran).toEqual({ code: 0, out: 'add → 5\nIt is 5.\n', err: '' });
  const flags = '--noEmit --strict --module nodenext --skipLibCheck --types node example.ts'.split(
    ' ',
  );
  const types = await execute(
    process.execPath,
    [path.join(MODULES, 'typescript/bin/tsc'), ...flags],
    { cwd },
  );
  expect(types.out).toMatch(/^example.ts.*'reslut' does not exist[^\n]*\n$/);

  const args = ['api', '--port', '0', '--with', file, '--host', ollama.url, '--approve', policy.id];
  const server = await serving(args, bin, { PADDOCK_TOKEN: TOKEN });
  const { completions } = new OpenAI({ baseURL: `${server.url}/v1`, apiKey: TOKEN }).chat;
  const reply = await completions.create(ask('Sum')).finally(server.stop);
  expect(reply.choices[0].message.content).toBe('It is 5.');
}

test('installed in an empty folder, it serves the app, runs a turn, passes a generated test, has the released testing API, and serves an agent', async ({
  app,
  ollama,
  site,
  page,
  context,
}) => {
  test.setTimeout(600_000);
  const cwd = await mkdtemp(path.join(tmpdir(), 'paddock-'));
  const node = (script, ...args) => execute(process.execPath, [script, ...args], { cwd });
  await installIn(cwd);
  const bin = path.join(cwd, 'node_modules/.bin/paddock');

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await recordRun({ app, ollama, site });
  await app.button('This chat').click();
  await app.button('Copy as Playwright test').click();
  await expect(page.getByText('The test needs the packages')).toBeVisible();
  const generated = await page.evaluate(() => navigator.clipboard.readText());
  await writeFile(path.join(cwd, 'same.spec.ts'), generated);
  await writeFile(path.join(cwd, 'manual.spec.ts'), examplesIn('docs/sharing.md')[0]);
  await copyFile(RELEASED_API, path.join(cwd, 'released.spec.ts'));
  await writeFile(path.join(cwd, 'changed.spec.ts'), generated.replace('{ price,', '{ price: 5,'));
  await writeFile(
    path.join(cwd, 'playwright.config.js'),
    `export default ${JSON.stringify({ workers: 1, timeout: 180_000, expect: { timeout: 60_000 }, use: { launchOptions: test.info().project.use.launchOptions } })}`,
  );
  const { out } = await node('node_modules/@playwright/test/cli.js', 'test', '--reporter=json');
  expect(
    JSON.parse(out).suites.map(({ file, specs: [{ ok }] }) => [file, ok]),
    out,
  ).toEqual([
    ['changed.spec.ts', false],
    ['manual.spec.ts', true],
    ['released.spec.ts', true],
    ['same.spec.ts', true],
  ]);
  expect(out).toContain('The result of quote');

  await writeFile(
    path.join(cwd, 'typo.ts'),
    "import { test } from 'paddock/testing';\ntest('', async ({ paddock }) => void (await paddock.run()).calls[0].nmae);",
  );
  const types = await node(
    path.join(MODULES, 'typescript/bin/tsc'),
    ...'--noEmit --strict --skipLibCheck --module nodenext --types node same.spec.ts manual.spec.ts released.spec.ts typo.ts'.split(
      ' ',
    ),
  );
  expect(types.out).toMatch(/^typo.ts.*'nmae' does not exist[^\n]*\n$/);

  const sum = () => ollama.reply(callTo('calculate', { expression: '6 * 7' }), text('42'));
  sum();
  expect(await execute(bin, ['run', 'Sum', '--host', ollama.url], { cwd })).toMatchObject({
    code: 0,
    out: '42\n',
    err: expect.stringContaining('calculate → 42'),
  });

  const server = await serving(['--port', '0'], bin);
  try {
    sum();
    await page.goto(`${server.url}?host=${ollama.url}`);
    await app.send('Sum');
    await expect(app.articles('tool')).toContainText('→ 42');
  } finally {
    server.stop();
  }
  await useAgentIn(cwd, bin, ollama);
  await rm(cwd, { recursive: true });
});
