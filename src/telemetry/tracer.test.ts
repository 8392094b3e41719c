import { expect, test } from 'vitest';
import { summarise } from './summary';
import { Tracer } from './tracer';
import { buildBars } from './waterfall';

const request = { messages: [], tools: [{ name: 't' }] };
const step = (id, at) => [
  { type: 'step-start', id, at, model: 'm' },
  { type: 'request', id, at, request },
];
const responseEnd = (id, at, usage, firstChunkAt) => ({
  type: 'response-end',
  id,
  at,
  chunks: 1,
  firstChunkAt,
  last: { type: 'done', reason: 'stop', usage },
});

function buildTrace(...events) {
  const tracer = new Tracer({
    chat: 'c',
    number: 3,
    initialAgent: { model: 'm', simulated: false },
    reasons: new Set(['Fixed']),
  });
  for (const event of events.flat()) tracer.observe(event);
  return tracer.trace;
}

const TURN = buildTrace(
  step('r1', 1000),
  responseEnd(
    'r1',
    1500,
    { promptTokens: 10, replyTokens: 20, loadMs: 100, promptMs: 50, replyMs: 250 },
    1200,
  ),
  { type: 'call-start', id: 'c1', at: 1500, call: { id: 'x', name: 't' } },
  { type: 'call-start', id: 'c2', at: 1500, call: { id: 'y', name: 'made up' } },
  { type: 'asked', id: 'c1', at: 1600 },
  { type: 'asked', id: 'c2', at: 2000 },
  { type: 'answered', id: 'c1', at: 6000 },
  { type: 'answered', id: 'c2', at: 6600 },
  { type: 'sub-call-start', id: 'c1', subCall: '1', at: 6600, host: true, call: { name: 'model' } },
  { type: 'request', id: 'c1', subCall: '1', at: 6600, request },
  { ...responseEnd('c1', 6700, {}), subCall: '1' },
  { type: 'call-end', id: 'c1', subCall: '1', at: 6700, outcome: { ok: true } },
  { type: 'call-end', id: 'c1', at: 6700, outcome: { ok: true } },
  {
    type: 'judged',
    id: 'c2',
    at: 6700,
    durationsMs: [30, 20],
    decisions: ['Fixed', 'Quoted'].map((reason) => ({
      policy: reason[0],
      point: 'tool_call',
      action: 'deny',
      reason,
    })),
  },
  { type: 'call-end', id: 'c2', at: 6700, outcome: { ok: false, failure: { kind: 'denied' } } },
  step('r2', 6700),
  { type: 'text', id: 'r2', at: 6900 },
  responseEnd('r2', 7000, { promptTokens: 5, replyTokens: 1, replyMs: 0.001 }, 6900),
  { type: 'turn-end', id: 'r2', at: 7000, ending: { kind: 'answered' } },
);

test('spans nest as the work did, with its times', () => {
  expect(
    buildBars(TURN).map(
      ({ depth, label, fromMs, ms }) => `${'.'.repeat(depth)}${label} ${fromMs}+${ms}`,
    ),
  ).toEqual([
    'invoke_agent default 0+6000',
    '.m 0+500',
    '.t 500+5200',
    '..waiting for you 600+4400',
    '..host.model 5600+100',
    '...m 5600+100',
    '.unknown 500+5200',
    '..waiting for you 1000+4600',
    '..F at tool_call 5650+30',
    '..Q at tool_call 5680+20',
    '.m 5700+300',
  ]);
  expect(buildBars(TURN)[1].phases).toEqual({
    waiting: 100,
    loading: 100,
    reading: 50,
    generating: 250,
  });
});

test("neither a made-up name nor a script's reason is in a span", () => {
  expect(JSON.stringify(TURN).match(/made up|Quoted|Fixed/g)).toEqual(['Fixed']);
});

test('a summary leaves out the waits for the user, and the figures that were not given', () => {
  expect(summarise(TURN)).toMatchObject({
    number: 3,
    ms: 6000,
    latencyMs: 900,
    calls: [{ ms: 800 }, { ms: 600 }],
  });
  expect(summarise(TURN).requests.map(({ model, ...figures }) => figures)).toEqual([
    { ms: 500, firstTokenMs: 200, inputTokens: 10, outputTokens: 20, tokensPerSecond: 80 },
    { ms: 100 },
    { ms: 300, firstTokenMs: 200, inputTokens: 5, outputTokens: 1 },
  ]);
  expect(TURN.spans[1].attributes).toMatchObject({
    'gen_ai.usage.input_tokens': 15,
    'gen_ai.usage.output_tokens': 21,
  });
});

test('a request that was stopped is neither a sample nor a failure', () => {
  const trace = buildTrace(
    step('r', 0),
    { type: 'response-end', id: 'r', at: 9, chunks: 0 },
    { type: 'turn-end', id: 'r', at: 9, ending: { kind: 'stopped' } },
  );
  expect(summarise(trace)).toMatchObject({ latencyMs: undefined, requests: [] });
  expect(JSON.stringify(trace)).not.toMatch(/error|null/);
});
