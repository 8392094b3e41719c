import { mkdir, readFile, writeFile } from 'node:fs/promises';
import axe from 'axe-core';
import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { asFile, makePdf } from './setup/documents';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const FACT = 'The farrier comes on Thursdays.';
const QUESTION = 'When does the farrier come?';
const makeManual = () => makePdf(200, { 42: FACT });
const FEED = 'Feed in May\n\nitem;kg\n=oats;1.200\nhay;30\n';

const attach = (app, ...files) => app.field('Attach files').setInputFiles(files);
const attachments = (page) => page.getByRole('list', { name: 'Attachments' });
const lastPrompt = (ollama) => ollama.requests.at(-1).messages.at(-1).content;

async function expectAccessible(page) {
  await page.evaluate(axe.source);
  expect(await page.evaluate(async () => (await globalThis.axe.run()).violations)).toEqual([]);
}

test("a long PDF is searched, the answer's source opens at its passage, and the chat replays", async ({
  app,
  ollama,
  page,
}) => {
  await attach(app, asFile('manual.pdf', await makeManual()));
  ollama.reply(text('On Thursdays.'));
  await expect(attachments(page)).toContainText('manual.pdf');
  await app.send(QUESTION);
  expect(lastPrompt(ollama)).toContain(`page="42">\n${FACT}`);

  await page.reload();
  await app.button('manual.pdf, page 42').click();
  await expect(page.getByRole('dialog')).toContainText('Page 42 of 200');
  await expect(page.locator('mark')).toContainText(FACT);
  await expectAccessible(page);
  await app.button('Close').click();

  const file = await saved('run.json', JSON.stringify(await app.export()));
  expect(await paddock(['replay', file])).toMatchObject({ code: 0 });
});

test('a corrected table is queried, and its rows sort and save safely', async ({
  app,
  ollama,
  page,
}) => {
  await attach(app, asFile('feed.csv', FEED));
  await expect(attachments(page)).toContainText('Row 1 (Feed in May) is set aside');
  await app.button('Show how feed.csv was read').click();
  await expect(page.getByRole('row', { name: /^kg/ }).getByRole('cell').last()).toHaveText('1200');
  await app.field('Format of kg').selectOption('number-point');
  await expect(page.getByRole('row', { name: /^kg/ }).getByRole('cell').last()).toHaveText('1.2');
  await expectAccessible(page);
  await app.button('Close').click();

  ollama.reply(callTo('query_sql', { sql: 'SELECT * FROM feed ORDER BY kg DESC' }), text('Done'));
  await app.send('List the feed');
  const rows = page.getByRole('region', { name: 'Rows from query_sql' });
  await expect(rows.getByRole('cell')).toHaveText(['hay', '30', '=oats', '1.2']);
  await rows.getByRole('button', { name: 'kg' }).click();
  const downloading = page.waitForEvent('download');
  await app.button('Save as CSV').click();
  expect(await readFile(await (await downloading).path(), 'utf8')).toBe(
    `\uFEFF"item","kg"\r\n"'=oats",1.2\r\n"hay",30\r\n`,
  );
});

for (const type of ['bar', 'line', 'scatter'])
  test(`a tool's ${type} chart is drawn with its table`, async ({ app, ollama, page }) => {
    const rows = [12, 30, 17, -4].map((kg, index) => ({ week: index + 1, kg }));
    await app.import({
      tools: [
        tool('weigh', `return ${JSON.stringify({ rows, chart: { type, x: 'week', y: 'kg' } })}`),
      ],
    });
    ollama.reply(callTo('weigh', {}), text('Done'));
    await app.send('Weigh');
    await expect(
      page.getByRole('img', { name: `A ${type} chart of kg by week` }).locator('rect, circle'),
    ).toHaveCount(4);
    await expect(
      page.getByRole('region', { name: 'Rows from weigh' }).getByRole('row'),
    ).toHaveCount(5);
    await expectAccessible(page);
  });

test('of a folder, the readable files are attached and the others are named', async ({
  app,
  page,
}, testInfo) => {
  const folder = testInfo.outputPath('yard');
  await mkdir(`${folder}/rules`, { recursive: true });
  await writeFile(`${folder}/rules/gates.html`, '<p>Close the gates.</p>');
  await writeFile(`${folder}/broken.pdf`, '%PDF-1.7');
  await writeFile(`${folder}/.DS_Store`, 'hidden');
  await app.field('Attach a folder').setInputFiles(folder);
  await expect(attachments(page).getByRole('listitem')).toHaveText([/yard\/rules\/gates.html/]);
  await expect(page.getByText('yard/broken.pdf: It is a damaged PDF')).toBeVisible();
});

test('a dropped folder is attached', async ({ app, page }, testInfo) => {
  const folder = testInfo.outputPath('yard');
  await mkdir(`${folder}/rules`, { recursive: true });
  await writeFile(`${folder}/rules/gates.md`, 'Close the gates.');
  await writeFile(`${folder}/.DS_Store`, 'hidden');
  // A script cannot put a folder into a drag event, so the browser itself is told to drop it.
  const session = await page.context().newCDPSession(page);
  const { x, y } = await app.composer.boundingBox();
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: x + 10, y: y + 10, data });
  await expect(attachments(page).getByRole('listitem')).toHaveText([/yard\/rules\/gates.md/]);
});

test('a search by keywords offers an embedding model, and a slow search shows that it is running', async ({
  app,
  ollama,
  page,
}) => {
  await attach(app, asFile('manual.pdf', await makeManual()));
  await expect(attachments(page)).toContainText('manual.pdf');
  ollama.reply(text('On Thursdays.'));
  await app.send(QUESTION);
  ollama.configure({
    models: [
      { name: 'pony:3b', capabilities: ['completion'] },
      { name: 'embed', capabilities: ['embedding'] },
    ],
  });
  await page.reload();
  await app.link('Search by meaning too').click();
  await app.field('Embedding model').selectOption('embed:latest');
  await page.goBack();
  await expect(app.button('manual.pdf, page 42')).toBeVisible();
  await expect(app.link('Search by meaning too')).toBeHidden();

  await page.route('**/api/embed', () => undefined);
  await app.composer.fill('And the vet?');
  await app.button('Send').click();
  await expect(app.log).toContainText('Looking through the files…');
});

test("an agent's documents outlast an edit of the agent, and serve its chats", async ({
  app,
  ollama,
  page,
}) => {
  await app.link('Agents').click();
  await app.button('New agent').click();
  await app.field('Add documents').setInputFiles(asFile('manual.pdf', await makeManual()));
  await expect(app.button('Remove manual.pdf')).toBeVisible();
  await app.field('Prompt').fill('Help with the yard.');
  await app.button('Start a chat').click();
  ollama.reply(text('On Thursdays.'));
  await app.send(QUESTION);
  expect(ollama.requests.at(-1).messages[0].content).toContain('Help with the yard.');
  await app.button('manual.pdf, page 42').click();
  await expect(page.getByRole('dialog')).toContainText('Page 42 of 200');
});

test('the command reads documents and tables, and names the source', async ({ ollama }) => {
  const [manual, feed] = [
    await saved('manual.pdf', await makeManual()),
    await saved('feed.csv', FEED),
  ];
  ollama.reply(
    callTo('query_sql', { sql: 'SELECT sum(kg) AS kg FROM feed' }),
    text('On Thursdays.'),
  );
  const run = (...files) =>
    paddock([
      'run',
      '--host',
      ollama.url,
      ...files.flatMap((file) => ['--document', file]),
      QUESTION,
    ]);
  const { out, err } = await run(manual, feed);
  expect(out).toBe('On Thursdays.\n');
  expect(err).toContain('manual.pdf, page 42');
  expect(lastPrompt(ollama)).toContain('{"kg":1230}');
  expect(await run(await saved('broken.pdf', '%PDF-1.7'))).toMatchObject({
    code: 2,
    err: expect.stringContaining('damaged PDF'),
  });
});
