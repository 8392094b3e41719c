import { spawnSync } from 'node:child_process';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';
import { openForVoice, pocketsphinx, say, startVoice } from './setup/voice';

const LONG_SENTENCE = `Horses ${'walk and trot and canter and gallop and '.repeat(12)}rest.`;

const phase = (app) => app.field('Voice').locator('strong');
const sounds = (page) =>
  page.evaluate(() => window.microphone.sounds.map(({ buffer }) => buffer.duration));

test.describe('with a real recogniser', () => {
  test.skip(!!spawnSync('pocketsphinx_continuous').error, 'pocketsphinx is not installed.');

  test.beforeEach(async ({ unopened: app, audio }) => {
    audio.recognise = async (wav) =>
      (audio.words = await pocketsphinx(
        wav,
        test.info().outputPath(`${audio.uploads.length}.wav`),
      ));
    await openForVoice(app, audio);
    await startVoice(app, 'Talk hands-free');
  });

  test('speech leads to a call and a spoken answer, and reaches the trace and the Monitor', async ({
    unopened: app,
    ollama,
    audio,
    page,
  }) => {
    const held = gate();
    ollama.reply(
      [held, callTo('calculate', { expression: '6 * 7' })],
      text('It is **42**.\n```\n6 * 7\n```\nThat is all.'),
    );
    await say(page, 'What is six times seven');
    await expect(phase(app)).toHaveText('Thinking…');
    // A real recogniser gets a word wrong now and then. All that it heard must arrive.
    expect(audio.words).toMatch(/six|seven/);
    await expect(app.articles('user')).toHaveText(audio.words);
    held.open();
    await expect(app.articles('tool')).toContainText('42');
    await expect.poll(() => sounds(page)).toHaveLength(2);
    await expect(phase(app)).toHaveText('Listening');

    const [{ wav, language }] = audio.uploads;
    expect([
      language,
      wav.readUInt16LE(20),
      wav.readUInt16LE(22),
      wav.readUInt32LE(24),
      wav.readUInt16LE(34),
    ]).toEqual(['en', 1, 1, 16_000, 16]);
    expect(Math.min(...(await sounds(page)))).toBeGreaterThan(0.5);
    await app.button('Editor').click();
    await app.tab('Trace').click();
    await expect(app.field('Spans')).toContainText(/stt\.recognition.*calculate.*tts\.synthesis/s);
    await app.link('Monitor').click();
    await app.tab('Simulator').click();
    await expect(page.locator('figure', { hasText: 'Speech recognition' })).toContainText(/P95 \d/);
    await expect.poll(() => page.evaluate(() => window.microphone.isOpen())).toBe(false);
  });

  test('speech interrupts a reply, cancels its turn, and the history says where', async ({
    unopened: app,
    ollama,
    page,
  }) => {
    ollama.reply([text(`${LONG_SENTENCE} Nobody hears this. Or`), gate()], text('Fine.'));
    await app.begin('Tell me about horses');
    await expect(phase(app)).toHaveText('Speaking');
    await say(page, 'Please stop talking now');
    await expect(app.articles('assistant').last()).toHaveText('Fine.');

    expect(ollama.signals[0].aborted).toBe(true);
    expect(ollama.requests[1].messages.slice(1).map(({ content }) => content)).toEqual([
      `${LONG_SENTENCE} [The user interrupted here.]`,
      expect.stringMatching(/please|stop|talking/),
    ]);
    await expect.poll(() => sounds(page)).toHaveLength(2);
    await page.reload();
    await expect(app.log).toContainText(/You interrupted the reply after “….* and rest\.”/);
    expect((await app.stored()).turns.filter(({ bargeMs }) => bargeMs >= 0)).toHaveLength(1);
  });

  test('a message that is typed after a wordless interruption has the cut too', async ({
    unopened: app,
    audio,
    ollama,
    page,
  }) => {
    audio.recognise = () => '';
    ollama.reply([text(`${LONG_SENTENCE} Nobody hears this. Or`), gate()], text('Fine.'));
    await app.begin('Tell me about horses');
    await expect(phase(app)).toHaveText('Speaking');
    await say(page, 'Please stop talking now');
    await app.settled();
    await app.send('Typed');
    expect(ollama.requests[1].messages.slice(1).map(({ content }) => content)).toEqual([
      `${LONG_SENTENCE} [The user interrupted here.]`,
      'Typed',
    ]);
  });
});

test('dictation adds to the composer, and each fault has its own message', async ({
  unopened: app,
  audio,
  page,
}) => {
  const alert = app.field('Voice').getByRole('alert');
  await openForVoice(app, audio);
  await app.field('Language').fill('de-AT');
  await app.link('Chat').click();
  for (const [fault, words] of [
    ['NotAllowedError', 'was refused'],
    ['NotFoundError', 'There is no microphone'],
  ]) {
    await page.evaluate((fault) => (window.microphone.fault = fault), fault);
    await app.button('Dictate').click();
    await expect(alert).toContainText(words);
    await expect(phase(app)).toHaveText('The microphone is off');
    await app.button('Close the microphone').click();
  }

  await page.evaluate(() => delete window.microphone.fault);
  await startVoice(app, 'Dictate');
  await app.composer.fill('Grüß');
  await say(page, 'Good morning to you');
  await expect(alert).toContainText('was not recognised');
  audio.recognise = () => 'dich';
  await say(page, 'Good morning to you');
  await expect(app.composer).toHaveValue('Grüß dich');
  expect(audio.uploads[1].language).toBe('de');
});

test("only what the policies pass is spoken, in the agent's voice", async ({
  unopened: app,
  ollama,
  audio,
}) => {
  await openForVoice(app, audio);
  await app.field('Spoken by').selectOption('server');
  await app.field('Speech server').fill(audio.url);
  const redactions = [
    { field: 'response.content', strategy: 'replace', pattern: '\\d+', replacement: 'secret' },
  ];
  await app.import({
    policies: [
      {
        id: 'hide',
        applies_to: ['output'],
        condition: { always: true },
        action: 'redact',
        redactions,
      },
    ],
    agents: [{ name: 'Groom', voice: { name: 'bess', rate: '+10%' } }],
  });
  await app.link('Agents').click();
  await app.page.getByRole('link', { name: /^Groom/ }).click();
  await app.button('Start a chat').click();
  await startVoice(app, 'Talk hands-free');
  ollama.reply([{ thinking: 'Hm.' }, text('It is 7315. Hush.')]);
  await app.send('The code?');
  await expect
    .poll(() => audio.spoken)
    .toMatchObject([{ input: 'It is secret.', voice: 'bess', speed: 1.1 }, { input: 'Hush.' }]);
});

test("the browser's recogniser and voices are used only where they stay on the device", async ({
  unopened: app,
  audio,
  page,
}) => {
  await page.addInitScript(() => {
    window.SpeechRecognition = class {
      static available = async () => 'downloadable';
    };
    window.SpeechRecognition.prototype.processLocally = false;
    speechSynthesis.getVoices = () => [{ name: 'Cloud', lang: 'en-GB', localService: false }];
  });
  await openForVoice(app, audio);
  for (const [field, value, button, words] of [
    ['Spoken by', 'system', 'Talk hands-free', 'no local voice for en-GB'],
    ['Recognised by', 'browser', 'Dictate', 'cannot recognise en-GB on the device'],
  ]) {
    await app.link('Settings').click();
    await app.field(field).selectOption(value);
    await app.link('Chat').click();
    await app.button(button).click();
    await expect(app.field('Voice').getByRole('alert')).toContainText(words);
  }
});
