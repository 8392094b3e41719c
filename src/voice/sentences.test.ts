import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SentenceSplitter } from './sentences';

function split(pieces) {
  const sentences = new SentenceSplitter();
  return [...pieces.flatMap((piece) => sentences.add(piece)), ...sentences.end()];
}

const CASES = [
  [
    'It is 409.5, e.g. in Dr. Hay’s J. R. book. Yes! "Really?" No',
    ['It is 409.5, e.g. in Dr. Hay’s J. R. book.', 'Yes!', '"Really?"', 'No'],
  ],
  [
    '# Plan\n\n1. **Feed** her\n- [x] _Brush_ him 🐴\n> Quote\n---',
    ['Plan', 'Feed her', 'Brush him', 'Quote'],
  ],
  ['Run this:\n````js\nsecret(). Yes\n```\n````\nDone.', ['Run this:', 'Done.']],
  [
    'Call `feed_horse` as `f(a. B)`. See [the docs. Now](https://a.example/x) or https://b.example/y ![pic](c.png)',
    ['Call feed horse as.', 'See the docs. Now or b.example'],
  ],
  ['| Horse | kg |\n|---|--:|\n| Bess | 2 |', ['Horse, kg', 'Bess, 2']],
  ['**One. Two.** 2 * 3 & <b>x</b>\n$$\nx^2\n$$', ['One.', 'Two.', '2 * 3 & x']],
  ['你好。再见！', ['你好。', '再见！']],
  ['```md\n```js\nsecret()\n- ```\n```\nDone.', ['Done.']],
  ['> 1. ```\n>    secret()\n>    ```\nDone.', ['Done.']],
  ['Run:\n\n    secret()\n\n\tsecret()\nDone.', ['Run:', 'Done.']],
  ['1. Feed\n\n    Twice a day\nShe eats\n    hay', ['Feed', 'Twice a day', 'She eats', 'hay']],
  ['$$\nx^2 $$\nSo.\n\\[\ny^2\n\\]\nDone.', ['So.', 'Done.']],
  [
    'Wait.\n<tool_call>\n{"name": "a"}\n</tool_call>\n<tool_call>{"name": "b"}</tool_call>\nDone.',
    ['Wait.', 'Done.'],
  ],
  ['Here:\n{"a": "One. Two."}\n[\n  {\n    "b": 1\n  }\n]\nDone.', ['Here:', 'Done.']],
  ['{\n\nNo data. {so} "it" is.', ['No data.', '{so} "it" is.']],
];

test.each(CASES)('%j is spoken as %j', (text, expected) => {
  expect(split([text]).map(({ text }) => text)).toEqual(expected);
});

test('a sentence is given as soon as the next has begun, with where it ends', () => {
  const sentences = new SentenceSplitter();
  expect([sentences.add('One. '), sentences.add('T')]).toEqual([[], [{ text: 'One.', end: 5 }]]);
});

const MARKS = [
  ...['Hay', 'oats', 'Dr', 'J', '1', '马', '🐴', ' ', ' ', '    ', '\n', '\n', '\r\n', '. ', '1. '],
  ...['!', '。', '`', '```', '~~~', '$$', '\\[', '\\]', '*', '**', '_', '- ', '> ', '# ', '|'],
  ...[
    '{',
    '}',
    '"',
    '[',
    ']',
    '](',
    ')',
    '<b>',
    '<tool_call>',
    '</tool_call>',
    'https://a.example',
  ],
];
const markdown = fc.string({ unit: fc.constantFrom(...MARKS), maxLength: 40, size: 'max' });
const replies = fc.oneof(
  markdown,
  fc.string({ unit: 'grapheme' }),
  fc.constantFrom(...CASES.map(([text]) => text)),
);
const cuts = fc.infiniteStream(fc.integer({ min: 1, max: 9 }));

function streamed(text, lengths) {
  const [marks, pieces] = [[...text], []];
  while (marks.length > 0) pieces.push(marks.splice(0, lengths.next().value).join(''));
  return split(pieces);
}

test('however a reply is cut into pieces, the same is spoken', () => {
  fc.assert(
    fc.property(replies, cuts, (text, lengths) => {
      expect(streamed(text, lengths)).toEqual(split([text]));
    }),
  );
});

test('sentences end in order within the reply, and each has a word and no backtick', () => {
  fc.assert(
    fc.property(replies, (reply) => {
      let before = 0;
      for (const { text, end } of split([reply])) {
        expect(end).toBeGreaterThan(before);
        expect(text).toMatch(/^[^`\n]*[\p{L}\p{N}][^`\n]*$/u);
        before = end;
      }
      expect(before).toBeLessThanOrEqual(reply.length);
    }),
  );
});

test('whatever a fence holds, only what is around it is spoken', () => {
  const code = markdown.map((text) => text.replace(/^.*$/gm, '$&;'));
  fc.assert(
    fc.property(fc.constantFrom('```', '~~~'), code, cuts, (fence, code, lengths) => {
      const sentences = streamed(`Run:\n${fence}js\n${code}\n${fence}\nDone.`, lengths);
      expect(sentences.map(({ text }) => text)).toEqual(['Run:', 'Done.']);
    }),
  );
});

test('no word of plain prose is lost', () => {
  const unit = fc.constantFrom('Hay ', 'oats ', 'Dr. ', 'J. ', '4.5 ', 'Go. ', 'No! ', 'so?\n');
  fc.assert(
    fc.property(fc.string({ unit, size: 'medium' }), cuts, (prose, lengths) => {
      const sentences = streamed(prose, lengths).map(({ text }) => text);
      expect(sentences.join(' ')).toBe(prose.replaceAll('\n', ' ').trim());
    }),
  );
});
