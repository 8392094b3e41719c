import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, play, say } from '../turn.fixture';
import { calibrateEstimate, fitPrompt } from './context-window';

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
      const { messages, leftOut, firstKept } = fitPrompt(prompt, [], window);
      const from = leftOut
        ? prompt.findIndex(({ id, role }) => id === firstKept && role === 'user')
        : 0;
      expect(messages).toEqual([
        ...prompt.slice(0, from).filter(({ role }) => role === 'system'),
        ...prompt.slice(from),
      ]);
    }),
  );
});
