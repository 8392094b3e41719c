import { truncate, writeFile } from 'node:fs/promises';
import { paddockFile, tool } from './setup/app';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const TYPED = {
  tools: [
    {
      name: 'add',
      description: 'Add two numbers',
      parameters: { type: 'object' },
      source: 'export default async ({ a, b }) => a + b',
    },
  ],
  policies: [
    {
      id: 'no-delete',
      applies_to: ['tool_call'],
      action: 'deny',
      reason: 'Read only',
      condition: { field: 'tool_name', equals: 'delete_file' },
    },
  ],
  conversations: [{ title: 'Sums', messages: [{ role: 'user', content: '2 + 3?' }] }],
};

test('"Import" shows the conversation, switches nothing on and sends nothing', async ({
  app,
  ollama,
}) => {
  await app.import(TYPED, 'Import');
  await expect(app.articles()).toHaveText(['2 + 3?']);
  await expect(app.button('3 tools')).toBeVisible();
  await expect(app.button('1 policy')).toBeVisible();
  expect(ollama.requests).toEqual([]);
});

test('"Import and enable" makes a typed file ready to go on with', async ({ app, ollama }) => {
  await app.import(TYPED);
  ollama.reply(callTo('add', { a: 2, b: 3 }), text('Five'));
  await app.press('Get a reply');
  await expect(app.articles('tool')).toContainText('→ 5');
  await expect(app.button('2 policies')).toBeVisible();
});

test('a namesake is added beside the tool that is here, and a chat under way keeps its own', async ({
  app,
  ollama,
}) => {
  ollama.reply(text('Hi'), callTo('calculate', { expression: '1 + 1' }), text('Two'));
  await app.send('Hi');
  await app.import({ tools: [tool('calculate', 'return "theirs"')] });
  await app.send('1 + 1?');
  expect(ollama.requests[2].messages.at(-1).content).toBe('2');
  await app.link('Tools').click();
  await expect(app.toggle('calculate')).toHaveCount(2);
});

test('unknown fields come back out', async ({ app }) => {
  const messages = [{ role: 'user', content: 'Hi', mood: 'glad' }];
  const contents = { author: 'Ann', conversations: [{ title: 'T', tags: ['a'], messages }] };
  await app.import(contents);
  await app.page.reload();
  expect(await app.export()).toMatchObject(contents);
});

test('a malformed or oversized file is told by its cause, and changes nothing', async ({
  app,
}, testInfo) => {
  await app.import(TYPED);
  const before = await app.stored();
  async function refused(cause) {
    await expect(app.dialog.getByRole('alert')).toContainText(cause);
    await expect(app.dialog.getByRole('button')).toHaveText(['Close']);
    await app.button('Close').click();
  }

  await app.choose('{"format": "paddock",');
  await refused('not valid JSON');
  await app.choose({ ...paddockFile(TYPED), version: 2 });
  await refused('newer than this Paddock');
  await app.choose(
    paddockFile({ tools: [tool('fine', '')], conversations: [{ messages: [{ role: 'user' }] }] }),
  );
  await refused('conversations.0.messages.0.content is missing');

  const huge = testInfo.outputPath('huge.json');
  await writeFile(huge, '');
  await truncate(huge, 500_000_001);
  await app.field('Import').setInputFiles(huge);
  await refused('500 MB at most');
  expect(await app.stored()).toEqual(before);
});
