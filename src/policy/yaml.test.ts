import { expect, test } from 'vitest';
import { policyFromText, policyToText } from './yaml';

test('a policy survives YAML, with texts that look like other things', () => {
  const value = {
    id: 'no',
    action: 'deny',
    reason: 'a: #b',
    condition: { field: 'x', not_in: ['1', 1, 'true', null] },
  };
  expect(policyFromText(policyToText(value, 'YAML'))).toEqual({ ok: true, value });
});

test.each([
  ['id: a\nid: b', 2, /unique/],
  ['id: a\ncondition: { always: true }\naction: block', 3, /^action must be/],
  ['id: a\naction: deny\ncondition:\n  field: x\n  greater_than: .inf', 5, /must be a number/],
  ['&a { id: *a }', undefined, /nested/],
  ['', undefined, /must be an object/],
])('%j is refused at line %s', (text, line, message) => {
  expect(policyFromText(text)).toEqual({
    ok: false,
    line,
    message: expect.stringMatching(message),
  });
});

test('lines may end in a bare CR', () => {
  expect(policyFromText('id: a\rtype: script\rsource: b').value).toEqual({
    id: 'a',
    type: 'script',
    source: 'b',
  });
});
