import { readdirSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { paddock } from './setup/command';
import { dumpDatabase, restoreDatabase } from './setup/database';
import { callTo, text } from './setup/ollama';
import { recordRun } from './setup/recorded-run';
import { expect, test } from './setup/test';

const KEPT = path.join(import.meta.dirname, 'formats');

async function backUp(app) {
  await app.link('Settings').click();
  return app.export('Back up everything');
}

/** Only the version may differ, and what a later release adds. */
const contentsOf = ({ version, ...contents }) => contents;

for (const format of readdirSync(KEPT)) {
  const kept = async (name) =>
    JSON.parse(await readFile(path.join(KEPT, format, `${name}.json`), 'utf8'));

  test(`a database of format ${format} opens whole`, async ({ unopened: app, ollama, page }) => {
    await page.goto(`${process.env.APP_URL}icon.svg`);
    await restoreDatabase(page, await kept('database'));
    await app.open();
    expect(await backUp(app)).toMatchObject(contentsOf(await kept('backup')));

    await page.getByRole('link', { name: /^My code/ }).click();
    await expect(app.composer).toHaveValue('A draft');
    expect((await app.replay()).verdict).toBe('same');
    await app.button('Editor').click();
    await app.tab('Trace').click();
    await expect(app.field('Spans')).toContainText('invoke_agent Sales');
    ollama.reply(text('Yes'));
    await app.send('Still there?');
    expect(ollama.requests[0].tools[0].function.name).toBe('quote');
    await app.link('Tools').click();
    await page.getByRole('link', { name: /^quote/ }).click();
    await expect(page.getByRole('button', { name: /^Revoke fetch/ })).toBeVisible();
  });

  test(`a backup of format ${format} is restored whole`, async ({ app }) => {
    const backup = await kept('backup');
    await app.importFile(backup, 'backup.json', 'Restore');
    const now = await backUp(app);
    for (const list of ['tools', 'policies', 'agents', 'scenarios', 'conversations'])
      expect(now[list]).toEqual(
        expect.arrayContaining(backup[list].map((one) => expect.objectContaining(one))),
      );
  });

  test(`an export of format ${format} opens whole, and replays`, async ({ app }) => {
    const file = await kept('export');
    await app.importFile(file);
    expect((await app.export()).conversations).toMatchObject(file.conversations);
    expect((await app.replay()).verdict).toBe('same');
    expect((await paddock(['replay', path.join(KEPT, format, 'export.json')])).out).toMatch(
      /^Same/,
    );
  });
}

test('keeps the files and the database of a new format', async ({ app, ollama, site, page }) => {
  const format = process.env.PADDOCK_KEEP_FORMAT;
  test.skip(!format, 'PADDOCK_KEEP_FORMAT names no format.');
  await app
    .field('Attach files')
    .setInputFiles({ name: 'hay.txt', mimeType: 'text/plain', buffer: Buffer.from('Häy') });
  ollama.reply(
    [{ thinking: 'Hm' }, callTo('date_math', { add_days: '1000000' })],
    text('Too far.'),
    text('No idea.'),
  );
  await app.send('When?');
  await app.press('Answer again');
  await app.upload('notes.txt', 'Oats');
  await app.button('This chat').click();
  await app.button('Pin').click();
  await recordRun({ app, ollama, site });
  await app.composer.fill('A draft');

  const files = { export: await app.export(), backup: await backUp(app) };
  await expect.poll(async () => (await app.stored()).turns.length).toBe(3);
  await mkdir(path.join(KEPT, format));
  for (const [name, contents] of Object.entries({
    ...files,
    database: await dumpDatabase(page, true),
  }))
    await writeFile(
      path.join(KEPT, format, `${name}.json`),
      `${JSON.stringify(contents, null, 1)}\n`,
    );
});
