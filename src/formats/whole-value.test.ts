import { expect, test } from 'vitest';
import { hasWholeValue, toSearchableText } from './whole-value';

test.each([
  ['L-40', 'Cancel l-40.'],
  ['ann@a.example', 'Write to <Ann@A.example>, please'],
  ['ann@a.example', 'bob@b.example,ann@a.example;cy@c.example'],
  ['ann@a.example', 'to:ann@a.example'],
  ['ann@a.example', "'ann@a.example'!"],
  ['ann@a.example', 'joann@a.example, and not ann@a.example'],
  ['ann@a.example', 'ann@a.example에게'],
  ['https://a.example/x', 'See [this](https://a.example/x).'],
  ['Ann', "Ann's card"],
  ['50', 'Pay £50, today'],
  ['-5', 'It is -5 outside'],
  ['123', 'Order #123'],
  ['A17', '取消A17号'],
  ['北京', '我想去北京旅游'],
  ['x'.repeat(100_000), `Say ${'x'.repeat(100_000)}.`],
])('%j stands as a whole in its text', (value, text) => {
  expect(hasWholeValue(value, text)).toBe(true);
});

test.each([
  ['L-4', 'Cancel L-40'],
  ['40', 'Cancel L-40'],
  ['ann@a.example', 'joann@a.example'],
  ['ann@a.example', 'jo.ann@a.example'],
  ['ann@a.example', 'jo+ann@a.example'],
  ['ann@a.example', 'jo\u200bann@a.example'],
  ['brien@a.example', "o'brien@a.example"],
  ['ann@a.example', 'ann@a.example.org'],
  ['a.example', 'ann@a.example'],
  ['kim@a.example', '\u212aim@a.example'],
  ['https://a.example', 'https://a.example/private'],
  ['https://a.example', 'https://a.example:8443'],
  ['https://a.example/x', 'https://a.example/x?y=1'],
  ['https://a.example/abc', 'https://a.example/AbC'],
  ['b.example', 'https://a.example/?next=b.example'],
  ['notes.txt', 'old/notes.txt'],
  ['etc/hosts', '/etc/hosts'],
  ['env', 'the .env file'],
  ['cafe', 'cafe\u0301'],
  ['500', 'Pay 1,500'],
  ['1', 'Pay 1,500'],
  ['500', 'Pay 1 500'],
  ['1', 'Pay 1 500'],
  ['5', 'Pay 5.50'],
  ['50', 'Pay 5,50'],
  ['5', 'It is -5'],
  ['-50', '10-50'],
  ['30', 'At 10:30'],
  ['12', 'On 2026/12/24'],
  ['京', '我想去北京旅游'],
  ['', 'Anything'],
  ['.', 'A . B'],
])('%j does not stand as a whole in %j', (value, text) => {
  expect(hasWholeValue(value, text)).toBe(false);
});

test('the values of a JSON result are found whatever escapes and commas are around them', () => {
  const text = toSearchableText(String.raw`{"ids":[1,200],"note":"Hi\nann\u0040a.example"}`);
  const found = ['1', '200', '1,200', 'ann@a.example'].filter((one) => hasWholeValue(one, text));
  expect(found).toEqual(['1', '200', 'ann@a.example']);
});
