import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { tool } from '../../workbench/turn/runtime.fixture';
import { readDataset } from '../dataset';
import {
  callReply,
  countSteps,
  createTestRuntime,
  failedReply,
  findingValues,
  runEval,
  textReply,
} from '../evals.fixture';

const caseFile = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url), 'utf8');
const tools = [
  tool('search', 'return "Found"'),
  tool('book', 'if (args.id === 9) throw new Error("Taken"); return "Booked"'),
];

// What pydantic-evals 2.81.0 reported for these two datasets.
test.each(Object.entries(JSON.parse(caseFile('verdicts.json'))))(
  '%s gives the verdicts of Pydantic Evals',
  async (name, verdicts) => {
    const { cases } = readDataset(caseFile(name)).value;
    let index = -1;
    function answer(request) {
      if (countSteps(request) === 0) index++;
      const { steps = [], output = 'Done' } = cases[index].raw.metadata;
      const step = steps[countSteps(request)];
      return step ? callReply(...step.map(({ tool, args }) => [tool, args])) : textReply(output);
    }
    const { run, trials } = await runEval(createTestRuntime(answer, { tools }), caseFile(name));
    const ofType = (trial, type) =>
      Object.fromEntries(
        Object.entries(findingValues(trial)).filter(([, value]) => typeof value === type),
      );
    expect(
      trials.map((trial) => ({
        case: run.cases[trial.case],
        assertions: ofType(trial, 'boolean'),
        scores: ofType(trial, 'number'),
      })),
    ).toEqual(verdicts);
  },
);

/** A turn that searches, fails to book, and then gives `output`. */
async function trialWith(
  evaluators,
  output = 'Lima',
  { judged, policies, options, ...written } = {},
) {
  const steps = [
    callReply(['search', { to: 'Graz' }]),
    callReply(['book', { id: 9 }]),
    textReply(output),
  ];
  const runtime = createTestRuntime(
    (request) => (request.format?.properties ? judged : steps[countSteps(request)]),
    { tools, policies },
  );
  const { trials } = await runEval(
    runtime,
    { cases: [{ inputs: 'Where?', evaluators, ...written }] },
    options,
  );
  return { ...trials[0], request: runtime.requests.at(-1) };
}

const span = (query) => ({ HasMatchingSpan: { query } });
const script = (body) => ({ Script: `export default (trial) => ${body}` });

test.each([
  [{ Equals: 'Lima' }, { Equals: 'lima' }],
  [{ Contains: 'im' }, { Contains: 'IM' }],
  [{ IsInstance: 'object' }, { IsInstance: 'int' }],
  [{ MaxDuration: 'PT1H' }, { MaxDuration: 0 }],
  [{ Equals: { value: { a: 1 } } }, { Equals: { value: { a: 1, b: null } } }, { a: true }],
  [
    { Contains: { value: ['x', null], as_strings: true } },
    { Contains: { value: ['x'], as_strings: true } },
    { a: ['x', null] },
  ],
  [span({ name_equals: 'execute_tool search' }), span({ name_equals: 'execute_tool' })],
  [span({ name_matches_regex: 'execute_\\w+ s' }), span({ name_matches_regex: 'search' })],
  [
    span({ name_contains: 'book', has_status: 'error' }),
    span({ name_contains: 'search', has_status: 'error' }),
  ],
  [
    span({ has_attributes: { 'gen_ai.tool.call.arguments': { to: 'Graz' } } }),
    span({ has_attributes: { 'gen_ai.tool.name': 'pay' } }),
  ],
  [span({ has_attribute_keys: ['error.type'] }), span({ has_attribute_keys: ['constructor'] })],
  [span({ max_duration: 600 }), span({ min_duration: 600 })],
  [
    span({ or_: [{ name_equals: 'x' }, { min_depth: 2 }] }),
    span({ and_: [{ min_depth: 2 }, { not_: { min_depth: 1 } }] }),
  ],
  [span({ min_child_count: 5, max_child_count: 5 }), span({ min_descendant_count: 7 })],
  [
    span({ max_depth: 0, some_descendant_has: { name_contains: 'book' } }),
    span({ max_depth: 0, some_child_has: { name_contains: 'book' } }),
  ],
  [
    span({
      name_contains: 'book',
      no_ancestor_has: { name_contains: 'turn' },
      stop_recursing_when: { name_contains: 'agent' },
    }),
    span({ name_contains: 'book', all_ancestors_have: { name_contains: 'agent' } }),
  ],
  [
    script('trial.calls[0].arguments.to === "Graz" && trial.calls[1].failed'),
    script('({ value: trial.output.length > 9, reason: "Short" })'),
  ],
])('%j passes, and %j fails with a reason', async (passing, failing, output = 'Lima') => {
  const { findings, outcome } = await trialWith([passing, failing], output);
  expect(findings).toMatchObject([{ value: true }, { value: false, reason: expect.any(String) }]);
  expect(outcome).toBe('failed');
});

test('a script may give several findings, of any kind', async () => {
  const trial = await trialWith([
    script('({ length: trial.output.length, tone: "curt", asked: trial.inputs === "Where?" })'),
  ]);
  expect([trial.outcome, findingValues(trial)]).toEqual([
    'passed',
    { length: 4, tone: 'curt', asked: true },
  ]);
});

test.each([
  ['{ throw new Error("Oops") }', 'Line 1: Oops'],
  ['undefined', 'The script returned null'],
  ['fetch("http://127.0.0.1:1")', 'fetch'],
])(
  'a script that gives no verdict is an error, and the others still run: %s',
  async (body, words) => {
    const trial = await trialWith([script(body), { Contains: 'L' }]);
    expect(trial).toMatchObject({
      outcome: 'error',
      error: expect.stringContaining(words),
      findings: [{ value: true }],
    });
  },
);

test('a trial with only scores is unchecked', async () => {
  expect((await trialWith([{ TrajectoryMatch: ['search'] }])).outcome).toBe('unchecked');
});

test('a number is compared as one where the case asks for a format', async () => {
  const inputs = { prompt: 'Where?', format: 'json' };
  expect((await trialWith(['EqualsExpected'], '42', { inputs, expected_output: 42 })).outcome).toBe(
    'passed',
  );
});

describe('a judge', () => {
  const verdict = (pass) => textReply({ reason: 'Because', pass, score: 0.25 });

  test.each([true, false])('that says %s is marked as a model', async (pass) => {
    const { findings, request } = await trialWith([{ LLMJudge: 'It is a city' }], 'Lima', {
      judged: verdict(pass),
    });
    expect(findings).toEqual([
      {
        name: 'LLMJudge',
        value: pass,
        reason: 'Because',
        judge: { model: 'pony', simulated: true },
      },
    ]);
    expect(request).toMatchObject({
      tools: [],
      options: { temperature: 0 },
      messages: [{ content: expect.stringMatching(/Lima.*It is a city/s) }],
    });
    expect(request.messages[0].content).not.toContain('Where?');
  });

  test.each([
    [
      { LLMJudge: { rubric: 'R', score: {} } },
      verdict(true),
      { LLMJudge_score: 0.25, LLMJudge_pass: true },
    ],
    [
      { LLMJudge: { rubric: 'R', score: { evaluation_name: 'fit' }, assertion: false } },
      verdict(true),
      { fit: 0.25 },
    ],
    [{ StructuredJudge: 'Polite?' }, textReply({ answer: false }), { StructuredJudge: false }],
    [
      { StructuredJudge: { questions: { kind: 'Kind?', long: 'Long?' } } },
      textReply({ kind: true, long: false }),
      { kind: true, long: false },
    ],
    [
      { GEval: { criteria: 'Clear', evaluation_steps: ['Read'] } },
      textReply({ reason: '', score: 4 }),
      { GEval: 4 },
    ],
  ])('names its findings: %j', async (evaluator, judged, values) => {
    expect(findingValues(await trialWith([evaluator], 'Lima', { judged }))).toEqual(values);
  });

  test.each(
    [textReply('Yes!'), textReply({ reason: '', score: 6 }), failedReply({ kind: 'crashed' })].map(
      (reply) => [reply],
    ),
  )('that gives no verdict is an error: %j', async (judged) => {
    const trial = await trialWith(
      [{ GEval: { criteria: 'Clear', evaluation_steps: ['Read'] } }],
      'Lima',
      { judged },
    );
    expect(trial).toMatchObject({
      outcome: 'error',
      error: expect.stringContaining('gave no verdict'),
    });
  });

  test.each([
    ['openai:gpt-5', undefined, 'pony'],
    ['big-cloud', undefined, 'pony'],
    ['ollama:mare', undefined, 'mare'],
    ['ollama:mare', 'colt', 'colt'],
  ])('for %s, with %s chosen, is %s', async (model, judge, expected) => {
    const { request } = await trialWith([{ LLMJudge: { rubric: 'R', model } }], 'Lima', {
      judged: verdict(true),
      options: { judge },
    });
    expect(request.model).toBe(expected);
  });

  test('sees no more of the input than the policies let the model see, and neither does the transcript', async () => {
    const redactions = [
      { field: 'messages.*.content', strategy: 'replace', pattern: '\\d+', replacement: '[pin]' },
    ];
    const policies = [
      {
        id: 'hide',
        applies_to: ['input'],
        condition: { always: true },
        action: 'redact',
        redactions,
      },
    ];
    const given = { judged: verdict(true), policies, inputs: 'It is 731573157315' };
    const { request, ...trial } = await trialWith(
      [{ LLMJudge: { rubric: 'R', include_input: true } }],
      'Lima',
      given,
    );
    expect(request.messages[0].content).toContain('user: It is [pin]');
    expect(JSON.stringify([request, trial])).not.toContain('731573157315');
  });
});
