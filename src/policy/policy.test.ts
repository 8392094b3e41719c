import { describe, expect, test } from 'vitest';
import { matchOf } from './condition';
import { createGuard } from './guard';
import { readPolicy } from './read';
import { trapsIn } from './traps';

const deny = (condition, rest = {}) => ({ id: 'no', action: 'deny', condition, ...rest });
const always = { always: true };
const callTo = (name, args = {}) => ({
  point: 'tool_call',
  call: { name, arguments: args },
  replyContent: '',
});
const judge = (policies, subject) =>
  createGuard(policies, () => ({ session_id: 's' })).judge(subject);

describe('a condition', () => {
  const context = {
    n: 11,
    text: '11',
    none: null,
    blank: '',
    list: [{ t: 'One' }, { t: 'Two Secrets' }],
  };

  test.each([
    [{ field: 'n', equals: 11 }, 'n equals 11'],
    [{ field: 'text', equals: 11 }, undefined],
    [{ field: 'list.1.t', contains: ['x', 'SECRET'] }, 'list.1.t contains "SECRET"'],
    [{ field: 'list.-1.t', contains: ['two'] }, 'list.1.t contains "two"'],
    [{ field: 'list.-3.t', contains: ['two'] }, undefined],
    [{ field: 'list.*.t', equals: 'One' }, 'list.0.t equals "One"'],
    [{ field: 'list', contains: ['secret'] }, 'list contains "secret"'],
    [{ field: 'list', contains: ['object'] }, undefined],
    [{ field: 'missing', contains: ['fine'] }, undefined],
    [{ field: 'none', contains: ['null'] }, undefined],
    [{ field: 'n', not_in: ['11'] }, 'n is not in ["11"]'],
    [{ field: 'n', not_in: [11] }, undefined],
    [{ field: 'missing', not_in: ['a'] }, 'missing is absent, and so not in the list'],
    [{ field: 'text', greater_than: 10 }, 'text is greater than 10'],
    [{ field: 'n', greater_than: 11 }, undefined],
    [{ field: 'none', greater_than: -1 }, undefined],
    [{ field: 'blank', greater_than: -1 }, undefined],
    [{ field: 'list.length', greater_than: 1 }, 'list.length is greater than 1'],
    [{ field: 'text.length', equals: 2 }, 'text.length equals 2'],
    [{ field: 'constructor.name', equals: 'Object' }, undefined],
  ])('%j gives %s', (condition, match) => {
    expect(matchOf(condition, context)).toBe(match);
  });
});

describe('the guard', () => {
  test('goes on after allow and stops at the first denial', async () => {
    const policies = [
      { id: 'a', action: 'allow', condition: always },
      deny({ field: 'tool_name', equals: 'other' }, { id: 'b' }),
      deny({ field: 'arguments.path', contains: ['..'] }, { id: 'c', reason: 'Stay inside' }),
      deny(always, { id: 'd' }),
    ];
    expect(await judge(policies, callTo('read', { path: '../x' }))).toEqual([
      { policy: 'a', point: 'tool_call', action: 'allow', match: 'always' },
      { policy: 'b', point: 'tool_call', action: 'allow' },
      {
        policy: 'c',
        point: 'tool_call',
        action: 'deny',
        match: 'arguments.path contains ".."',
        reason: 'Stay inside',
      },
    ]);
  });

  test('asks a policy only at its points and for its tools', async () => {
    const policies = [deny(always, { applies_to: ['tool_call'], tools: ['rm'] })];
    expect(await judge(policies, callTo('ls'))).toEqual([]);
    expect(await judge(policies, { point: 'output', content: '' })).toEqual([]);
    expect(await judge(policies, callTo('rm'))).toMatchObject([{ action: 'deny' }]);
  });

  test.each([
    [{ point: 'input', messages: [{ role: 'tool', content: '' }] }, 'messages.0.role', 'user'],
    [{ point: 'output', content: 'Hi' }, 'response.content', 'Hi'],
    [callTo('ls'), 'calling_message.role', 'assistant'],
    [callTo('ls'), 'metadata.session_id', 's'],
  ])('gives the context of APS: %j has %s', async (subject, field, equals) => {
    expect(await judge([deny({ field, equals })], subject)).toMatchObject([{ action: 'deny' }]);
  });

  test.each([
    [deny({ field: 'response.content', contains: ['x'] }), true],
    [deny({ field: 'tool_name', not_in: ['x'] }), true],
    [deny({ field: 'tool_name', equals: 'x' }), false],
    [deny(always, { applies_to: ['input'] }), false],
    [deny(always, { action: 'allow' }), false],
  ])('holds replies only if one could be denied: %j', (policy, holds) => {
    expect(createGuard([policy], () => ({})).holdsReplies).toBe(holds);
  });
});

test.each([
  [deny({ always: false }), 'condition.always must be true, but is false.'],
  [deny({ field: 'a', contain: ['x'] }), 'condition.contain is not allowed.'],
  [deny({ field: 'a', contains: 'x' }), 'condition.contains must be a list, but is "x".'],
  [deny({ field: 'a', equals: 1, not_in: [] }), expect.stringContaining('exactly one of')],
  [deny({ equals: 1 }), 'condition.field is missing.'],
  [deny(always, { action: 'DENY' }), 'action must be "allow" or "deny", but is "DENY".'],
  [deny(always, { applies_to: ['tool'] }), expect.stringContaining('applies_to.0 must be "input"')],
  ['deny', 'A policy must be an object, but is "deny".'],
])('%j is refused', (value, message) => {
  expect(readPolicy(value)).toEqual({ ok: false, message });
});

test.each([
  [deny({ field: 'tool_name', not_in: ['a'] }), [/allow-list/, /input or output, so everything/]],
  [deny({ field: 'tool_name', equals: 'a' }, { applies_to: ['output'] }), [/never applies/]],
  [deny(always, { tools: ['rm'] }), [/narrows tool calls only/]],
  [deny(always, { applies: ['input'] }), [/^applies is not a field/]],
  [deny({ field: 'messages.0.content', contains: ['a'] }), [/first message/]],
  [deny({ field: 'tool_name', equals: 'a' }, { tools: ['a'] }), []],
])('%j is warned of', (policy, traps) => {
  expect(trapsIn(policy)).toEqual(traps.map((trap) => expect.stringMatching(trap)));
});
