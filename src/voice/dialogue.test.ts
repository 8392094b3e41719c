import { expect, test } from 'vitest';
import { buildPrompt } from '../agent';
import { Dialogue } from './dialogue';
import { splitIntoClips } from './recognisers';
import { parseSpeed } from './speaker';
import { RecognitionQueue } from './utterances';

const settle = () => new Promise(setImmediate);

/** A dialogue in which the test ends each recognition, sentence and turn. */
function createDialogue(written = 0) {
  const [log, recognitions, playing] = [[], [], []];
  let [turn, running, isBusy] = [undefined, Promise.resolve(), false];
  const host = {
    speaker: {
      pause: async () => log.push('pause'),
      resume: () => {},
      prepare: async (text, { name = '' }) => ({
        voice: name,
        play: (signal) =>
          new Promise(
            (resolve) => (
              log.push(`${name}say ${text}`),
              playing.push(resolve),
              signal.addEventListener('abort', resolve)
            ),
          ),
      }),
    },
    findVoice: (agent) => ({ name: agent && `${agent} ` }),
    countCharactersUpTo: () => written,
    isBusy: () => isBusy,
    idle: () => running,
    async send(text, heard) {
      if (isBusy) return false;
      isBusy = true;
      log.push(`send ${text}${heard === undefined ? '' : ` after ${heard}`}`);
      const follower = dialogue.follow();
      await (running = new Promise(
        (resolve) =>
          (turn = { ...follower, end: () => ((isBusy = false), resolve(), follower.end()) }),
      ));
      return true;
    },
    stop: () => (log.push('stop'), turn.end()),
    keepUnsent: (text) => log.push(`keep ${text}`),
    onError: (message) => log.push(message),
    onChange: () => {},
  };
  const recognise = () => new Promise((resolve, reject) => recognitions.push({ resolve, reject }));
  const dialogue = new Dialogue(
    host,
    new RecognitionQueue(recognise, new AbortController().signal),
  );
  function utter() {
    dialogue.detected();
    dialogue.confirmed();
    dialogue.ended(new Float32Array(16_000));
    return recognitions.at(-1);
  }
  return {
    dialogue,
    log,
    utter,
    type: (text) => (host.send(text), settle()),
    say: (text) => (utter().resolve(text), settle()),
    reply(text, start) {
      for (const event of [
        { type: 'step-start', ...start },
        { type: 'text', text },
        { type: 'step-end' },
      ])
        turn.observe(event);
      return settle();
    },
    endTurn: () => (turn.end(), settle()),
    endSentence: () => (playing.shift()(), settle()),
  };
}

test('what is said while the model works waits, in the order that it was spoken', async () => {
  const { dialogue, log, say, utter, endTurn } = createDialogue();
  await say('One');
  const [two, broken, three] = [utter(), utter(), utter()];
  three.resolve('Three');
  broken.reject(new Error('Boom'));
  await settle();
  two.resolve('Two');
  await settle();
  expect([dialogue.phase, dialogue.queue.length]).toEqual(['thinking', 2]);
  for (let turns = 0; turns < 3; turns++) await endTurn();
  expect(log).toEqual([
    'send One',
    'What you said was not recognised. Boom',
    'send Two',
    'send Three',
  ]);
  expect(dialogue.phase).toBe('listening');
});

test('each agent speaks in its own voice, and data is not read out', async () => {
  const { log, say, reply, endSentence } = createDialogue();
  await say('Go');
  await reply('{"name": "feed"}');
  await reply('Yes.', { agent: 'Groom', greeting: 'Hello.' });
  await endSentence();
  expect(log).toEqual(['send Go', 'Groom say Hello.', 'Groom say Yes.']);
});

test('a noise pauses the reply and cancels nothing', async () => {
  const { dialogue, log, say, reply, endSentence } = createDialogue();
  await say('Go');
  await reply('One. Two.');
  dialogue.detected();
  await endSentence();
  expect(log).toEqual(['send Go', 'say One.', 'pause']);
  dialogue.dismissed();
  await settle();
  expect([log.at(-1), dialogue.phase]).toEqual(['say Two.', 'speaking']);
});

test.each([true, false])(
  'speech cuts the reply where it was, whether its turn still runs (%s) or not',
  async (runs) => {
    const { log, say, reply, endSentence, endTurn } = createDialogue();
    await say('Go');
    await reply('One. Two. Three.');
    if (!runs) await endTurn();
    await endSentence();
    await say('Wait');
    expect(log).toEqual([
      'send Go',
      'say One.',
      'say Two.',
      'pause',
      ...(runs ? ['stop'] : []),
      'send Wait after 10',
    ]);
  },
);

test('what waits when the microphone closes is kept', async () => {
  const { dialogue, log, say } = createDialogue();
  await say('One');
  await say('Two');
  dialogue.close();
  expect(log).toEqual(['send One', 'keep Two']);
});

test('what is recognised after the microphone closes is kept at once, though the turn runs on', async () => {
  const { dialogue, log, say, utter } = createDialogue();
  await say('One');
  const two = utter();
  dialogue.close();
  two.resolve('Two');
  await settle();
  expect(log).toEqual(['send One', 'keep Two']);
});

test('what waits is still sent after a typed message has gone first', async () => {
  const { log, say, type, reply, endTurn } = createDialogue();
  await say('One');
  await say('Two');
  await reply('Yes.');
  await endTurn();
  await type('Typed');
  await endTurn();
  expect(log).toEqual(['send One', 'say Yes.', 'send Typed', 'send Two']);
});

test('a cut in a continued turn counts the replies before it', async () => {
  const { log, say, type, reply } = createDialogue(100);
  await type('Go');
  await reply('One. Two.');
  await say('Wait');
  expect(log.at(-1)).toBe('send Wait after 105');
});

test('the model is shown as much of a turn as was spoken', () => {
  const message = (role, content, rest) => ({ id: content, role, content, ...rest });
  const path = [
    message('user', 'Go'),
    ...['One.', 'Two. Three.', 'Four.'].map((text) => message('assistant', text)),
    message('user', 'Wait', { heard: 9 }),
  ];
  expect(buildPrompt(path, {}).map(({ content }) => content)).toEqual([
    'Go',
    'One.',
    'Two. [The user interrupted here.]',
    'Wait',
  ]);
});

test('a long utterance is cut where it is quiet, and nothing of it is lost', () => {
  const samples = new Float32Array(40 * 16_000).fill(0.5).fill(0, 24.9 * 16_000, 25 * 16_000);
  expect(splitIntoClips(samples).map(({ length }) => length / 16_000)).toEqual([25, 15]);
});

test('a rate is a change in percent, or a factor', () => {
  expect(['-4%', '+500%', '1.5', 'fast', undefined].map((rate) => parseSpeed({ rate }))).toEqual([
    0.96, 2, 1.5, 1, 1,
  ]);
});
