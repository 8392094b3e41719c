import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sentences } from './sentences';

function split(pieces) {
  const sentences = new Sentences();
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
];

test.each(CASES)('%j is spoken as %j', (text, expected) => {
  expect(split([text]).map(({ text }) => text)).toEqual(expected);
});

test('a sentence is given as soon as the next has begun, with where it ends', () => {
  const sentences = new Sentences();
  expect([sentences.add('One. '), sentences.add('T')]).toEqual([[], [{ text: 'One.', end: 5 }]]);
});

test('however a reply is cut into pieces, the same is spoken', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...CASES),
      fc.infiniteStream(fc.integer({ min: 1, max: 9 })),
      ([text], lengths) => {
        const [marks, pieces] = [[...text], []];
        while (marks.length > 0) pieces.push(marks.splice(0, lengths.next().value).join(''));
        expect(split(pieces)).toEqual(split([text]));
      },
    ),
    { seed: 11, numRuns: 300 },
  );
});
