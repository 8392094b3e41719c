import { describe, expect, test } from 'vitest';
import { ALTERING_ACTIONS, findDenial } from '../agent';
import {
  always,
  callTo,
  createTestGuard,
  deny,
  input,
  judge,
  replacing,
  reply,
  rule,
  script,
} from './guard.fixture';
import { PRESETS } from './presets';

const redacting = (...redactions) => rule('redact', { redactions });
const actions = ({ decisions }) => decisions.map(({ action }) => action);
const argumentsAfter = async (policies, args) =>
  (await judge(policies, callTo('t', args))).subject.call.arguments;
const operations = (...list) =>
  script(JSON.stringify({ decision: 'transform', transformation: { operations: list } }));

describe('the order', () => {
  test('goes on after allow, and after a denial asks only the rules that audit', async () => {
    const policies = [
      rule('allow'),
      deny({ field: 'tool_name', equals: 'other' }, { id: 'b' }),
      deny({ field: 'arguments.path', contains: ['..'] }, { id: 'c', reason: 'Stay inside' }),
      deny(always),
      script('{ decision: "audit" }'),
      rule('audit'),
    ];
    const point = 'tool_call';
    expect((await judge(policies, callTo('read', { path: '../x' }))).decisions).toEqual([
      { policy: 'allow', point, action: 'allow', match: 'always' },
      { policy: 'b', point, action: 'allow' },
      {
        policy: 'c',
        point,
        action: 'deny',
        match: 'arguments.path contains ".."',
        reason: 'Stay inside',
      },
      { policy: 'audit', point, action: 'audit', match: 'always' },
    ]);
  });

  test('gives each policy what those before it left', async () => {
    const policies = [
      redacting(replacing('response.content', 'hay')),
      deny({ field: 'response', contains: ['hay'] }),
    ];
    expect(actions(await judge(policies, reply('hay')))).toEqual(['redact', 'allow']);
    expect(actions(await judge(policies.toReversed(), reply('hay')))).toEqual(['deny']);
  });

  test('asks a policy only at its points and for its tools, and at no extension unless it says so', async () => {
    const narrow = deny(always, { applies_to: ['tool_call'], tools: ['rm'] });
    const result = { ...callTo('rm'), point: 'tool_result', result: '' };
    expect(actions(await judge([narrow], callTo('ls')))).toEqual([]);
    expect(actions(await judge([narrow], reply('')))).toEqual([]);
    expect(actions(await judge([narrow], callTo('rm')))).toEqual(['deny']);
    expect(actions(await judge([deny(always)], result))).toEqual([]);
  });
});

describe.each([
  [input('Hay 12'), 'messages.0.content', ({ messages }) => messages[0].content],
  [callTo('t', { a: 'Hay 12' }), 'arguments.a', ({ call }) => call.arguments.a],
  [reply('Hay 12'), 'response.content', ({ content }) => content],
  [{ ...callTo('t'), point: 'tool_result', result: 'Hay 12' }, 'result', ({ result }) => result],
  [
    { ...callTo('fetch', { a: 'Hay 12' }), point: 'host_call', tool: 't' },
    'arguments.a',
    ({ call }) => call.arguments.a,
  ],
  [
    { ...callTo('billing', { a: 'Hay 12' }), point: 'handoff', from: 'desk' },
    'arguments.a',
    ({ call }) => call.arguments.a,
  ],
])('at $point', (subject, field, readText) => {
  test.each([
    ['allow', {}, 'Hay 12'],
    ['audit', {}, 'Hay 12'],
    ['deny', {}, 'Hay 12'],
    ['redact', { redactions: [replacing(field, '\\d', '$0')] }, 'Hay $0$0'],
    [
      'transform',
      { transformation: { [field]: `{{ ${field} }}, {{metadata.agent_id}}{{none}}` } },
      'Hay 12, default',
    ],
  ])('%s is carried out', async (action, rest, text) => {
    const verdict = await judge(
      [
        rule(action, {
          ...rest,
          applies_to: [subject.point],
          condition: { field, contains: ['hay'] },
        }),
      ],
      subject,
    );
    expect([actions(verdict), readText(verdict.subject), readText(subject)]).toEqual([
      [action],
      text,
      'Hay 12',
    ]);
    expect(!!findDenial(verdict.decisions)).toBe(action === 'deny');
    expect(JSON.stringify(verdict.decisions)).not.toContain('12');
  });
});

describe('a redaction', () => {
  const remove = (field) => ({ field, strategy: 'remove' });

  test.each([
    [[{ field: 'arguments.a', strategy: 'mask', replacement: '#' }], { a: [1] }, { a: '#' }],
    [[{ field: 'arguments.b', strategy: 'mask', replacement: '#' }], { a: 1 }, { a: 1 }],
    [[remove('arguments.*.x')], { a: { x: 1, y: 2 }, b: 3 }, { a: { y: 2 }, b: 3 }],
    [[remove('arguments.a.0'), remove('arguments.a.1')], { a: [0, 1, 2] }, { a: [2] }],
    [
      [replacing('arguments', '\\d{4}')],
      { a: ['x\n1234', 5678, 9], 1234: 1, 5678: 2 },
      { a: ['x\n#', '#', 9], '#': 1, '# 2': 2 },
    ],
    [[replacing('arguments.a', 'x*')], { a: 'axb' }, { a: 'a#b' }],
    [
      [replacing('arguments.a', 'pin', '[pin]')],
      { a: '[pin] pin PIN 😀pin' },
      { a: '[pin] [pin] PIN 😀[pin]' },
    ],
  ])('%j turns %j into %j', async (redactions, before, after) => {
    expect(await argumentsAfter([redacting(...redactions)], before)).toEqual(after);
  });

  test('empties a content that it removes', async () => {
    expect((await judge([redacting(remove('response.content'))], reply('a'))).subject.content).toBe(
      '',
    );
  });

  test('leaves no call without its result', async () => {
    const messages = [
      { id: 'a', role: 'assistant', content: '', calls: [{ id: 'c', name: 't', arguments: {} }] },
      { id: 'b', role: 'tool', callId: 'c', content: '1' },
    ];
    const without = async (index) =>
      (await judge([redacting(remove(`messages.${index}`))], { point: 'input', messages })).subject
        .messages;
    expect(await without(0)).toMatchObject([{ role: 'user', content: '1' }]);
    expect(await without(1)).toMatchObject([{ role: 'assistant', calls: [] }]);
  });
});

describe('a script', () => {
  test('is given the context and the point', async () => {
    const { decisions } = await judge(
      [script('{ decision: "deny", reason: context.metadata.point + context.arguments.a }')],
      callTo('t', { a: 1 }),
    );
    expect(decisions).toMatchObject([
      { action: 'deny', reason: 'tool_call1', match: 'decided by the script' },
    ]);
  });

  test('has its operations applied in order', async () => {
    const policy = operations(
      { op: 'set', field: 'arguments.new.a', value: 'b' },
      { op: 'prepend', field: 'arguments.new.a', value: 'a' },
      { op: 'append', field: 'arguments.new.a', value: 'c' },
    );
    expect(await argumentsAfter([policy], {})).toEqual({ new: { a: 'abc' } });
  });

  test('can put a message before the others, which keep their images', async () => {
    const messages = [{ id: 'a', role: 'user', content: 'Hi', attachments: [{ name: 'a.png' }] }];
    const set =
      '{ op: "set", field: "messages", value: [{ role: "system", content: "Be brief" }, ...context.messages] }';
    const { subject } = await judge(
      [script(`{ decision: "transform", transformation: { operations: [${set}] } }`)],
      { point: 'input', messages },
    );
    expect(subject.messages).toMatchObject([{ role: 'system', content: 'Be brief' }, messages[0]]);
  });
});

describe.each([
  [script('null.a'), /^Line 1/],
  [script('undefined'), /not an object whose "decision"/],
  [script('{ decision: "DENY" }'), /not an object whose "decision"/],
  [script('{ decision: "allow", reason: "Fine" }'), /reason is not allowed/],
  [script('{ decision: "redact", redactions: [] }'), /^redactions must/],
  [script('fetch("/")'), /fetch/],
  [script('(() => { for (;;); })()', { timeout_ms: 20 }), /time limit/],
  [
    operations(
      { op: 'set', field: 'arguments.a', value: 2 },
      { op: 'append', field: 'arguments.a', value: 'x' },
    ),
    /needs a text/,
  ],
  [operations({ op: 'set', field: 'arguments', value: 'x' }), /arguments must be an object/],
  [operations({ op: 'set', field: 'tool_name', value: 'rm' }), /tool_name cannot be changed/],
  [operations({ op: 'set', field: 'arguments.constructor.a', value: 1 }), /no path/],
  [rule('transform', { transformation: { 'response.content': 'x' } }), /response is not allowed/],
])('the evaluation error of %j', (policy, reason) => {
  const subject = callTo('t', { a: 1 });

  test('blocks, and is no denial', async () => {
    const { decisions } = await judge([policy, rule('allow')], subject);
    expect(decisions).toMatchObject([
      { action: 'evaluation_error', reason: expect.stringMatching(reason) },
    ]);
    expect(findDenial(decisions)).toBe(decisions[0]);
  });

  test('passes under on_error: allow, with nothing half changed', async () => {
    const verdict = await judge([{ ...policy, on_error: 'allow' }, rule('allow')], subject);
    expect([actions(verdict), findDenial(verdict.decisions), verdict.subject]).toEqual([
      ['evaluation_error', 'allow'],
      undefined,
      subject,
    ]);
  });
});

test.each([
  [deny({ field: 'response.content', contains: ['x'] }), true],
  [deny({ field: 'tool_name', not_in: ['x'] }), true],
  [deny({ not: { field: 'tool_name', equals: 'x' } }), true],
  [redacting(replacing('response.content', 'x')), true],
  [script('0'), true],
  [redacting(replacing('arguments', 'x')), false],
  [deny({ all: [always, { field: 'tool_name', equals: 'x' }] }), false],
  [deny(always, { applies_to: ['input'] }), false],
  [rule('audit'), false],
])('a reply is held only if it could be denied or changed: %j', (policy, holds) => {
  expect(createTestGuard([policy]).mayDecide(ALTERING_ACTIONS, 'output')).toBe(holds);
});

describe('the preset', () => {
  const [mask, secrets] = PRESETS.map(({ policy }) => policy([]));

  test.each([
    ['zoë.o+x@mail.example.org.', '[email].'],
    ['4000 1111 2222 3333 or 378282246310005', '[card] or [card]'],
    ['BE71 0961 2345 6769, DE89370400440532013000', '[iban], [iban]'],
    ['078-05-1120', '[ssn]'],
    ['+32 3 555 01 23 or (202) 555-0143', '[phone] or [phone]'],
    ...['2026-03-02 10:00', 'at 1772445600000', '1.234.567', '3.141592653589793 + 12345678'].map(
      (text) => [text, text],
    ),
  ])('for personal data turns %j into %j', async (text, masked) => {
    expect((await judge([mask], input(text))).subject.messages[0].content).toBe(masked);
  });

  test.each([
    [`Bearer sk-${'a1'.repeat(12)}`, 'deny'],
    [`AKIA${'A'.repeat(16)}`, 'deny'],
    ['a task-list-for-the-whole-of-next-week', 'allow'],
  ])('for secrets meets %j with %s', async (text, action) => {
    expect(actions(await judge([secrets], callTo('t', { headers: [text] })))).toEqual([action]);
  });
});
