import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClear, mutated } from '../formats/arbitrary.fixture';
import { listExtensions } from './extensions';
import { always, callTo, deny, judge, replacing, rule } from './guard.fixture';
import { PRESETS } from './presets';
import { readPolicy } from './read';
import { listPolicyWarnings } from './warnings';
import { policyFromText, policyToText } from './yaml';

test.each([
  [deny({ always: false }), 'condition.always must be true, but is false.'],
  [deny({ field: 'a', contain: ['x'] }), 'condition.contain is not allowed.'],
  [deny({ field: 'a', contains: 'x' }), 'condition.contains must be a list, but is "x".'],
  [deny({ field: 'a', equals: 1, not_in: [] }), expect.stringContaining('exactly one of')],
  [deny({ equals: 1 }), 'condition.field is missing.'],
  [deny(always, { action: 'DENY' }), expect.stringMatching(/^action must be .* but is "DENY"/)],
  [deny(always, { applies_to: ['tool'] }), expect.stringContaining('applies_to.0 must be "input"')],
  [
    deny({ any: [always, { not: { field: 'a', equal: 1 } }] }),
    'condition.any.1.not.equal is not allowed.',
  ],
  [
    deny({ field: 'a', matches: '(?=a)' }),
    expect.stringMatching(/^condition.matches .* no look-around/),
  ],
  [rule('redact'), 'redactions is missing.'],
  [
    rule('redact', { redactions: [{ field: 'a', strategy: 'mask' }] }),
    'redactions.0.replacement is missing.',
  ],
  [
    rule('redact', { redactions: [replacing('a', '(')] }),
    expect.stringMatching(/^redactions.0.pattern is not/),
  ],
  [
    rule('transform', { transformation: { 'arguments.__proto__.a': '' } }),
    expect.stringContaining('no path'),
  ],
  [rule('ask', { applies_to: ['input'] }), expect.stringMatching(/^applies_to may only/)],
  [{ id: 'a', type: 'http' }, 'url is missing.'],
  [{ id: 'a', type: 'opa', url: 'localhost:8181' }, expect.stringMatching(/^url must be/)],
  ['deny', 'A policy must be an object, but is "deny".'],
])('%j is refused', (value, message) => {
  expect(readPolicy(value)).toEqual({ ok: false, message });
});

test.each([
  [deny({ field: 'tool_name', not_in: ['a'] }), [/allow-list/, /input or output, so everything/]],
  [deny({ field: 'tool_name', equals: 'a' }, { applies_to: ['output'] }), [/never applies/]],
  [deny(always, { tools: ['rm'] }), [/does not narrow input or output/]],
  [deny(always, { applies: ['input'] }), [/^applies is not a field/]],
  [deny({ field: 'messages.0.content', contains: ['a'] }), [/first message/]],
  [deny({ field: 'tool_name', equals: 'a' }, { tools: ['a'] }), []],
  [rule('redact', { redactions: [replacing('calling_message.content', 'a')] }), [/not passed on/]],
  [rule('transform', { transformation: { 'response.content': '' } }), [/does not exist at input/]],
  ...PRESETS.map(({ policy }) => [
    policy(['a']),
    policy([]).id === 'listed-tools-only' ? [/allow-list/] : [],
  ]),
])('%j is warned of', (policy, warnings) => {
  expect(listPolicyWarnings(policy)).toEqual(
    warnings.map((warning) => expect.stringMatching(warning)),
  );
});

test('a mutated rule is refused in clear words, or can be judged by, described and edited', async () => {
  const tests = [{ field: 'a', contains: ['b'] }, { not: { field: 'a', matches: 'b' } }];
  const rules = [
    deny({ any: [...tests, { field: 'a', not_in: [1] }] }, { tools: ['t'], reason: 'No' }),
    rule('redact', { redactions: [replacing('arguments.a', 'b')], applies_to: ['tool_call'] }),
    rule('transform', { transformation: { 'arguments.a': '{{ tool_name }}' } }),
  ];
  await fc.assert(
    fc.asyncProperty(fc.oneof(...rules.map(mutated)), async (given) => {
      const { ok, value, message } = readPolicy(given);
      if (!ok) return expectClear(message);
      const { decisions } = await judge([value], callTo('t', { a: 'b' }));
      for (const { action, reason } of decisions)
        if (action === 'evaluation_error') expectClear(reason);
      for (const words of [...listPolicyWarnings(value), ...listExtensions(value)])
        expectClear(words);
      const edited = policyFromText(policyToText(value, 'YAML')).value;
      expect(JSON.stringify(edited)).toBe(JSON.stringify(value));
    }),
  );
});
