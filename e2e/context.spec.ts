import { gate, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

const hay = (words) => 'hay '.repeat(words).trim();

test("the gauge takes the server's count, and shows what fills the window", async ({
  app,
  ollama,
  page,
}) => {
  ollama.configure({ tokenScale: 2 });
  ollama.reply(text('Ok'));
  await app.send(hay(500));
  await page.getByRole('button', { name: /^Context: .* of 4.1k$/ }).click();
  await expect(page.getByText("calibrated by the server's latest count")).toBeVisible();
  await expect(page.getByRole('term')).toHaveText([
    'System prompt',
    'Tools',
    'History',
    'Tool results',
  ]);
  const shown = (await page.getByRole('definition').allInnerTexts()).reduce(
    (sum, part) => sum + Number(part.replace(',', '')),
    0,
  );
  const { usage } = (await app.export()).conversations[0].messages[1];
  expect(Math.abs(shown - usage.promptTokens)).toBeLessThan(20);
});

test('whole turns are left out and marked, nothing is lost, and a larger context is offered', async ({
  app,
  ollama,
}) => {
  ollama.reply(...['One', 'Two', 'Three', 'Four'].map(text));
  for (const word of ['First', 'Second', 'Third']) await app.send(`${word} ${hay(1150)}`);
  const starts = ({ messages }) => messages.map(({ content }) => content.split(' ')[0]);
  expect(starts(ollama.requests.at(-1))).toEqual(['Second', 'Two', 'Third']);
  await expect(app.log).toContainText(
    /One.*The model was not shown what is above this line\.\s*Second.*The first turn was left out/s,
  );
  await app.button('Raise the context to 8192').click();
  await app.press('Answer again');
  expect(starts(ollama.requests.at(-1))).toEqual(['First', 'One', 'Second', 'Two', 'Third']);
  expect(ollama.requests.map(({ truncate }) => truncate)).not.toContain(undefined);
});

test('earlier thinking can be left out of the history', async ({ app, ollama }) => {
  ollama.reply([{ thinking: 'Hm' }, text('One')], text('Two'), text('Three'));
  await app.send('A');
  await app.send('B');
  await app.button('Options').click();
  await app.field('Leave earlier thinking out of the history').check();
  await app.send('C');
  expect(ollama.requests.slice(1).map(({ messages }) => messages[1].thinking)).toEqual([
    'Hm',
    undefined,
  ]);
});

test('a structured reply is shown as it streams, checked at the end, and repaired once', async ({
  app,
  ollama,
}) => {
  const schema = {
    type: 'object',
    properties: { age: { type: 'integer', minimum: 0 } },
    required: ['age'],
  };
  await app.button('Options').click();
  await app.field('Reply format').selectOption('JSON that fits a schema');
  await app.field('Schema of the reply').fill(JSON.stringify(schema));
  const pause = gate();
  ollama.reply([text('{"age":-'), pause, text('1}')], text('{"age":'), text('{"age":1}'));
  await app.begin('How old?');
  await expect.poll(() => app.log.locator('pre').textContent()).toBe('{\n  "age": -');
  pause.open();
  await expect(app.log).toContainText('age must be >= 0, but is -1.');
  await app.press('Ask the model to repair it');
  expect(ollama.requests[1]).toMatchObject({
    format: schema,
    messages: [{}, {}, { content: expect.stringContaining('age must be >= 0') }],
  });
  await expect(app.log).toContainText('The reply is not valid JSON');
  await expect(app.button('Ask the model to repair it')).toHaveCount(0);
  await app.press('Retry');
  expect((await app.export()).conversations[0].messages.at(-1).ending).toEqual({
    kind: 'answered',
  });
});

test.describe('attachments', () => {
  const file = (name, bytes) => ({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(bytes),
  });
  const attach = (app, ...files) => app.field('Attach files').setInputFiles(files);

  /** Pastes or drops a small picture. */
  const giveImage = (app, way, type) =>
    app.composer.evaluate(
      async (box, [way, type]) => {
        const canvas = new OffscreenCanvas(4, 4);
        canvas.getContext('2d').fillRect(0, 0, 2, 2);
        const data = new DataTransfer();
        data.items.add(new File([await canvas.convertToBlob({ type })], way));
        const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
        box.dispatchEvent(
          way === 'paste' ? new ClipboardEvent(way, init) : new DragEvent(way, init),
        );
      },
      [way, type],
    );

  test('pasted and dropped images reach a vision model, survive a reload, and are exported', async ({
    unopened: app,
    ollama,
    page,
  }) => {
    ollama.configure({
      models: [{ name: 'eye', capabilities: ['completion', 'tools', 'vision'] }, MODEL],
    });
    await app.open();
    await giveImage(app, 'paste', 'image/jpeg');
    await giveImage(app, 'drop', 'image/webp');
    await expect.poll(async () => (await app.stored()).drafts[0]?.files.length).toBe(2);
    await page.reload();
    ollama.reply(text('Squares'), text('Blind'));
    await app.send('What is this?');
    expect(ollama.requests[0].messages[0].images.map((image) => image.slice(0, 4))).toEqual([
      '/9j/',
      'iVBO',
    ]);
    await expect(app.log.getByRole('img', { name: 'drop' })).toHaveJSProperty('naturalWidth', 4);
    const exported = await app.export();
    expect(exported.conversations[0].messages[0].attachments).toHaveLength(2);

    await app.button('Model: eye:latest').click();
    await page.getByRole('menuitem', { name: /^pony/ }).click();
    await expect(page.getByText('pony:3b cannot see images')).toBeVisible();
    await app.send('And you?');
    expect(ollama.requests[1].messages[0].images).toBeUndefined();
    await giveImage(app, 'paste', 'image/png');
    await app.press('Send');
    await expect(page.getByRole('alert')).toContainText('Remove the image');
  });

  test('text is read in the encodings that people have, and a guess can be set right', async ({
    app,
    ollama,
  }) => {
    const russian = 'Завтра будет сильный мороз, укройте деревья в саду и закройте ворота.';
    const cyrillic = Array.from(
      russian,
      (letter) => letter.charCodeAt(0) - (letter > 'z' ? 0x350 : 0),
    );
    await attach(
      app,
      file('a.csv', Buffer.from('\uFEFFGrüße', 'utf16le')),
      file('b', Buffer.from('Le café est fermé à Noël, désolé pour la gêne.', 'latin1')),
      file('c.txt', cyrillic),
      file('d.txt', [0x93, 0xfa, 0x96, 0x7b]),
    );
    await app.page.getByRole('combobox').last().selectOption('shift_jis');
    ollama.reply(text('Read'));
    await app.send('Read these');
    expect(ollama.requests[0].messages[0].content.match(/(?<=">\n).*/g)).toEqual([
      'Grüße',
      'Le café est fermé à Noël, désolé pour la gêne.',
      russian,
      '日本',
    ]);
  });

  test('a file that cannot be attached is named with its cause, and the others are kept', async ({
    app,
    page,
  }) => {
    await attach(
      app,
      file('big.txt', Buffer.alloc(20_000_001, 'a')),
      file('a.pdf', '%PDF-1.7'),
      file('a.bin', [1, 2, 3, 4, 5]),
      file('fine.txt', 'Hay'),
    );
    await expect(page.getByRole('alert')).toHaveText([
      /big.txt is over the limit of 20 MB/,
      /a.pdf: It is a damaged PDF/,
      /a.bin is neither/,
    ]);
    await expect(app.field('Attachments')).toHaveText('fine.txt');
  });
});

test('a summary stands in for old turns, can be edited, and deletes nothing', async ({
  app,
  ollama,
  page,
}) => {
  ollama.reply(...['One', 'Two', 'The horse is Bess.', 'Three'].map(text));
  for (const prompt of ['My horse is Bess', 'Second']) await app.send(prompt);
  await page.getByRole('button', { name: /^Context: / }).click();
  await app.button('Summarise old turns').click();
  const summary = page.getByRole('region', { name: 'Summary' });
  await expect(summary).toContainText('The horse is Bess.');

  await app.button('Edit the summary').click();
  await app.field('Text of the summary').fill('The horse is Star.');
  await summary.getByRole('button', { name: 'Save' }).click();
  await expect(summary).toContainText('which you edited');
  await page.reload();
  await app.send('Third');
  const sent = JSON.stringify(ollama.requests.at(-1).messages);
  expect([sent.includes('Bess'), /Star.*Second.*Two.*Third/.test(sent)]).toEqual([false, true]);
  await expect(app.log).toContainText(/My horse is Bess.*a summary of what is above this line/s);
});
