import { readFile, symlink } from 'node:fs/promises';
import path from 'node:path';
import { ADD, CLERK } from './setup/api';
import { execute, saved, serving } from './setup/command';
import { inProject } from './setup/manual';
import { text } from './setup/ollama';
import { expect, test } from './setup/test';

const NAME = `Ann's "clerk"`;

/** How each snippet is run. The first command finds out whether this machine can run it. */
const RUNNERS = {
  curl: ['curl --version', 'sh', 'ask.sh'],
  Python: ['python3 -c "import openai"', 'python3', 'ask.py'],
  TypeScript: ['true', process.execPath, 'ask.mjs'],
  Library: ['true', process.execPath, 'ask.mjs'],
};

for (const [language, [probe, program, script]] of Object.entries(RUNNERS))
  test(`"Use this agent" gives a file, a command and a ${language} snippet that work`, async ({
    app,
    page,
    ollama,
  }) => {
    test.skip((await execute('sh', ['-c', probe])).code !== 0, `${probe} fails on this machine.`);
    const policy = {
      id: 'for-all-chats',
      applies_to: ['output'],
      action: 'deny',
      condition: { field: 'response.content', equals: 'No' },
    };
    await app.import({ tools: [ADD], agents: [{ ...CLERK, name: NAME }], policies: [policy] });
    await app.link('Agents').click();
    await page.getByRole('tab', { name: 'Agents' }).click();
    await app.link(NAME).click();
    await app.button('Use this agent').click();
    await page.getByRole('tab', { name: language }).click();
    const read = (name) => page.getByRole('group', { name }).locator('pre').textContent();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: /^Save ann/ }).click(),
    ]);
    const cwd = test.info().outputPath();
    const file = path.join(cwd, download.suggestedFilename());
    await download.saveAs(file);
    expect(JSON.parse(await readFile(file, 'utf8')).policies).toContainEqual(policy);

    const [, token, words] = /^PADDOCK_TOKEN=(\w+) npx --no-install paddock (.*)$/.exec(
      await read('Command'),
    );
    const args = words
      .replaceAll("'", '')
      .split(' ')
      .map((word) => (word === path.basename(file) ? file : word));
    const server = await serving([...args, '--port', '0'], undefined, { PADDOCK_TOKEN: token });
    await saved('package.json', '{}');
    await saved('node_modules/.keep', '');
    await symlink(inProject('node_modules/openai'), path.join(cwd, 'node_modules/openai'));
    await symlink(process.env.PACKAGE_FOLDER, path.join(cwd, 'node_modules/paddock'));
    await saved(script, (await read('Snippet')).replace('http://127.0.0.1:5748', server.url));
    ollama.reply(text('Good morning'));
    const ran = await execute(program, [script], { cwd });
    await server.stop();
    expect(ran).toMatchObject({ code: 0, out: expect.stringContaining('Good morning') });
  });
