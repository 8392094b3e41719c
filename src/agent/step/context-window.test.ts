import fc from 'fast-check';
import { expect, test } from 'vitest';
import { call, done, line, play, say } from '../turn.fixture';
import { fitPrompt } from './context-window';
import { calibrateEstimate } from './token-estimate';

const words = (role, tokens) => ({ role, content: 'word'.repeat(tokens) });
const HISTORY = line(
  words('user', 400),
  words('assistant', 400),
  words('user', 400),
  words('assistant', 400),
  words('user', 10),
);
const refusal = (figures) => [
  { type: 'failed', failure: { kind: 'context', message: '', ...figures } },
];
const idsIn = ({ messages }) => messages.map(({ id }) => id).join();

test('the oldest turn is left out whole, the system prompt stays, and the reply says so', async () => {
  const { requests, path } = await play({
    history: HISTORY,
    window: 1200,
    settings: { system: 'Hi' },
    replies: [say('Ok')],
  });
  expect(requests.map(idsIn)).toEqual(['system,m2,m3,m4']);
  expect(path.at(-1).sent).toMatchObject({ leftOut: 1, firstKept: 'm2', window: 1200 });
});

test("a refusal's figures set the estimate right, and the step is tried again", async () => {
  const replies = [refusal({ promptTokens: 5000, contextTokens: 2048 }), say('Ok')];
  const { requests, ending, path } = await play({ history: HISTORY, replies });
  expect([requests.map(idsIn), ending.kind]).toEqual([['m0,m1,m2,m3,m4', 'm4'], 'answered']);
  expect(path.at(-1).sent).toMatchObject({ leftOut: 2, window: 2048 });
});

test('refusals without figures end once only the last turn is left', async () => {
  const { requests, ending } = await play({ history: HISTORY, replies: [refusal()] });
  expect([requests.map(idsIn), ending.kind]).toEqual([
    ['m0,m1,m2,m3,m4', 'm2,m3,m4', 'm4'],
    'failed',
  ]);
});

test('nothing is left out when that could not help', async () => {
  const history = line(words('user', 5), words('assistant', 5), words('user', 5000));
  const { requests } = await play({
    history,
    window: 4096,
    replies: [refusal({ promptTokens: 5310, contextTokens: 4096 })],
  });
  expect(requests.map(idsIn)).toEqual(['m0,m1,m2']);
});

test("the server's count stands for what it counted, and sets the rate for the rest", () => {
  expect(calibrateEstimate(5, { estimate: 5, tokens: 30 })).toBe(30);
  expect(calibrateEstimate(20_000, { estimate: 10_000, tokens: 30_000 })).toBeCloseTo(60_000, -4);
});

test('what is kept starts at a turn, holds the last one, and any loss is reported', () => {
  const message = fc.tuple(fc.constantFrom('user', 'assistant', 'tool', 'system'), fc.nat(300));
  fc.assert(
    fc.property(fc.array(message), fc.integer({ min: 1, max: 2000 }), (given, window) => {
      const prompt = line(...given.map(([role, tokens]) => words(role, tokens)), words('user', 1));
      const { messages, size } = fitPrompt({ messages: prompt, tools: [] }, { window });
      const { leftOut, firstKept, shortened = {} } = size;
      const from = leftOut
        ? prompt.findIndex(({ id, role }) => id === firstKept && role === 'user')
        : 0;
      const unlessShortened = (message) => (message.id in shortened ? message.id : message);
      expect(messages.map(unlessShortened)).toEqual(
        [
          ...prompt.slice(0, from).filter(({ role }) => role === 'system'),
          ...prompt.slice(from),
        ].map(unlessShortened),
      );
    }),
  );
});

const ROWS = Array.from({ length: 900 }, (_, n) => ({
  n,
  horse: n === 871 ? 'Comet' : `Pony ${n}`,
}));
const lastContent = ({ messages }) => messages.at(-1).content;

test('a result larger than the context is shortened to valid JSON with the item asked for, and the turn goes on', async () => {
  const { requests, path, ending } = await play({
    history: line({ role: 'user', content: 'Which number has Comet?' }),
    window: 1024,
    tools: { list: () => JSON.stringify({ total: 900, rows: ROWS }) },
    replies: [[call('list'), done()], say('871')],
  });
  const [json, mark] = lastContent(requests[1]).split('\n');
  expect(JSON.parse(json)).toMatchObject({ total: 900, rows: expect.arrayContaining([ROWS[871]]) });
  expect(mark).toContain(`${path[2].content.length} characters`);
  expect([path.at(-1).sent.estimate < 1024, ending.kind]).toEqual([true, 'answered']);
  expect(requests.map(({ tools }) => tools.map(({ name }) => name))).toEqual([
    ['list'],
    ['list', 'read_result'],
  ]);
});

test('the model can search and page through the whole of a result', async () => {
  const log = ROWS.map(({ n, horse }) => `Stall ${n} has ${horse}.`).join('\n');
  const pages = Array.from({ length: Math.ceil(log.length / 2000) }, (_, index) =>
    call('read_result', { tool: 'log', page: index + 1 }),
  );
  const search = call('read_result', { tool: 'log', search: 'comet' });
  const { path } = await play({
    tools: { log: () => log },
    replies: [[call('log'), done()], [search, ...pages, done()], say('Done')],
  });
  const [found, ...read] = path.filter(({ name }) => name === 'read_result');
  expect(found.content).toContain('["Stall 871 has Comet."]');
  expect(read.map(({ content }) => content.replace(/\n\[Page.*$/, '')).join('')).toBe(log);
});

test('older results give way before the newest', async () => {
  const { requests } = await play({
    window: 2048,
    tools: { read: ({ letter }) => letter.repeat(4000) },
    replies: [...'ab'].map((letter) => [call('read', { letter }), done()]).concat([say('Done')]),
  });
  const lengths = requests[2].messages.flatMap(({ role, content }) =>
    role === 'tool' ? content.length : [],
  );
  expect([lengths[0] < 400, lengths[1]]).toEqual([true, 4000]);
});

test('of many tools, those that fit the request are offered for the whole turn', async () => {
  const names = [...Array.from({ length: 300 }, (_, n) => `other_thing_${n}`), 'shoe_horse'];
  const { requests, path } = await play({
    history: line({ role: 'user', content: 'My horse needs shoes' }),
    window: 2048,
    tools: Object.fromEntries(names.map((name) => [name, () => 'Done'])),
    replies: [[call('shoe_horse'), done()], say('Done')],
  });
  const [first, second] = requests.map(({ tools }) => tools.map(({ name }) => name));
  expect([first.includes('shoe_horse'), first.length < 120]).toEqual([true, true]);
  expect([second, path.at(-1).sent.tools]).toEqual([first, first]);
});

test('the start of a long chat changes seldom, so a server reads little of it twice', async () => {
  let history = [];
  let [previous, readAgain, written] = ['', 0, 0];
  for (let turn = 0; turn < 50; turn++) {
    const content = `Question ${turn} `.repeat(30);
    const prompt = { id: `u${turn}`, parent: history.at(-1)?.id ?? null, role: 'user', content };
    const answer = `Answer ${turn} `.repeat(60);
    const { requests, path } = await play({
      history: [...history, prompt],
      window: 4096,
      replies: [say(answer)],
    });
    const sent = requests[0].messages.map((message) => message.content).join('');
    let shared = 0;
    while (shared < sent.length && sent[shared] === previous[shared]) shared++;
    readAgain += sent.length - shared;
    written += content.length + answer.length;
    [history, previous] = [path, sent];
  }
  expect(readAgain / written).toBeLessThan(1.6);
});
