import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { paddock } from './setup/command';
import { dumpDatabase, restoreDatabase } from './setup/database';
import { callTo, text } from './setup/ollama';
import { writeReleaseFiles } from './setup/release-files';
import { expect, test } from './setup/test';

const KEPT = path.join(import.meta.dirname, 'formats');

async function backUp(app) {
  await app.link('Settings').click();
  return app.export('Back up everything');
}

/** Only the version may differ, and what a later release adds. */
const contentsOf = ({ version, ...contents }) => contents;

const readKept = async (format, name) =>
  JSON.parse(await readFile(path.join(KEPT, format, `${name}.json`), 'utf8'));

for (const format of readdirSync(KEPT)) {
  const kept = (name) => readKept(format, name);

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

/** The folder `1` is older than the first release, and has only a database, a backup and an export. */
const RELEASES = readdirSync(KEPT).filter((name) => name !== '1');

for (const release of RELEASES) {
  const kept = (name) => readKept(release, name);
  const fileAt = (name) => path.join(KEPT, release, name);

  async function expectEvalsToShow(app) {
    await app.page.getByRole('link', { name: /^Run of Sums/ }).click();
    await expect(app.evalCells()).toHaveText(['passed', 'failed']);
    await app.evalCells().first().click();
    await expect(app.dialog.locator('article')).toContainText(['What is 6 * 7?', '42', '42']);
    await app.page.keyboard.press('Escape');
    await app.link('Sums').click();
    expect(String(await app.download('Export'))).toBe(
      await readFile(fileAt('dataset.yaml'), 'utf8'),
    );
    await app.page.getByRole('link', { name: /^2 users/ }).click();
    await expect(app.field('Metrics')).toContainText('ttfb/all');
    expect(JSON.parse(await app.download('Export'))).toMatchObject(await kept('load-report'));
  }

  test(`the database of ${release} keeps every record, its evals, a grant and a stored value`, async ({
    unopened: app,
    ollama,
    page,
  }) => {
    const database = await kept('database');
    await page.goto(`${process.env.APP_URL}icon.svg`);
    await restoreDatabase(page, database);
    await app.open({}, '#/evals');
    await expectEvalsToShow(app);
    await page.getByRole('link', { name: /^Use the host/ }).click();
    expect(await app.replay()).toMatchObject({
      verdict: 'same',
      steps: await kept('replay-calls'),
    });
    expect((await dumpDatabase(page, true)).stores).toMatchObject(database.stores);

    // Without the grant, this turn would wait for an approval and never end.
    ollama.reply(callTo('visit'), text('Welcome back'));
    await app.send('Visit again');
    expect(ollama.lastResult()).toBe('Visit 2');
  });

  test(`the backup of ${release} restores its evals and a stored value, but no grant`, async ({
    app,
    call,
  }) => {
    await app.importFile(await kept('backup'), 'backup.json', 'Restore');
    await app.button('New chat').click();
    expect(await call('visit', {}, 'Allow once')).toBe('Visit 2');
    await app.link('Evals').click();
    await app.field('Import datasets or reports').setInputFiles(fileAt('backup-evals.zip'));
    await expectEvalsToShow(app);
  });

  test(`the calls that ${release} recorded replay the same, in the page and in the command`, async ({
    app,
  }) => {
    const file = await kept('export-calls');
    const same = { verdict: 'same', steps: await kept('replay-calls') };
    await app.importFile(file);
    expect((await app.export()).conversations).toMatchObject(file.conversations);
    expect(await app.replay()).toMatchObject(same);

    const { code, out } = await paddock(['replay', fileAt('export-calls.json'), '--json']);
    expect([code, JSON.parse(out)]).toMatchObject([0, same]);
    const all = await paddock(['replay', fileAt('backup.json'), '--json']);
    const reports = all.out.trim().split('\n');
    expect(reports.map((line) => JSON.parse(line).verdict)).toEqual(['same', 'same', 'same']);
  });

  test(`the command resumes the eval run of ${release}, with nothing left to run`, async ({
    ollama,
  }) => {
    const flags = ['--host', ollama.url, '--resume', fileAt('eval-run.json'), '--json'];
    const { out } = await paddock(['eval', fileAt('dataset.yaml'), ...flags]);
    const { summary, trials } = await kept('eval-run');
    expect(JSON.parse(out)).toMatchObject({ summary, trials });
    expect(ollama.requests).toEqual([]);
  });
}

if (process.env.PADDOCK_KEEP_FORMAT)
  test('writes the files of a new release', ({ app, ollama, site }) =>
    writeReleaseFiles(path.join(KEPT, process.env.PADDOCK_KEEP_FORMAT), { app, ollama, site }));
