import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { BlockParser } from './blocks';
import { MARKDOWN } from './markdown.fixture';

const parseWhole = (text) => new BlockParser().parse(text);
const serialize = (blocks) => JSON.stringify(blocks.filter(({ type }) => type !== 'space'));
const describeInline = (text) =>
  parseWhole(text)[0]
    .tokens.map(({ type, tex, text }) =>
      tex ? `<${tex}>` : type === 'codespan' ? `[${text}]` : text,
    )
    .join('');

test('a text read in any split of chunks equals the text read whole, at every point', () => {
  fc.assert(
    fc.property(MARKDOWN, fc.infiniteStream(fc.integer({ min: 1, max: 12 })), (text, sizes) => {
      const blocks = new BlockParser();
      for (let end = 0; end < text.length;) {
        end += sizes.next().value;
        const start = text.slice(0, end);
        expect(serialize(blocks.parse(start))).toBe(serialize(parseWhole(start)));
      }
    }),
  );
});

test('an empty list item does not finish a block', () => {
  const blocks = new BlockParser();
  const text = '|\n-a\n1. \n- b';
  for (let end = 1; end < text.length; end++) blocks.parse(text.slice(0, end));
  expect(serialize(blocks.parse(text))).toBe(serialize(parseWhole(text)));
});

test('a finished block stays the same object', () => {
  const blocks = new BlockParser();
  const [heading, , list] = blocks.parse('# A\n\n- b\n\nc\nd');
  const later = blocks.parse('# A\n\n- b\n\nc\nd\n\ne');
  expect(later[0]).toBe(heading);
  expect(later[2]).toBe(list);
});

test.each([
  ['Hay is $6 and oats are $11', 'Hay is $6 and oats are $11'],
  ['$20-$30, or 5$ and 6$', '$20-$30, or 5$ and 6$'],
  ['Set $PATH:$HOME or ${A}${B}', 'Set $PATH:$HOME or ${A}${B}'],
  ['It is $5, see `$x`', 'It is $5, see [$x]'],
  ['$a^2$ and \\(b_1 * c_2\\), `$c$`', '<a^2> and <b_1 * c_2>, [$c$]'],
  ['So $$x = 1$$ and \\[y^2\\], not \\[1\\]', 'So <x = 1> and <y^2>, not [1]'],
  ['$ A = \\pi r^2 $, where $ r $ is', '<A = \\pi r^2>, where <r> is'],
  ['5 $ or 6 $, $ 7 and $ 8, $ ls then $ cd', '5 $ or 6 $, $ 7 and $ 8, $ ls then $ cd'],
  ['价格$5到10$。', '价格$5到10$。'],
  ['3~5 and 20~25, 2*3*4, a*b*c, 2**3 + 4**2', '3~5 and 20~25, 2*3*4, a*b*c, 2**3 + 4**2'],
  ['Pay $5 for $x$', 'Pay $5 for <x>'],
  ['<b onclick=x>hi</b> <!-- a -->', '<b onclick=x>hi</b> <!-- a -->'],
])('%s is read as %s', (text, expected) => expect(describeInline(text)).toBe(expected));

test.each([
  ['| $P(A|B)$ | `a || b` |', ['$P(A|B)$', '`a || b`']],
  ['| $ |x| $ | \\(a|b\\) |', ['$ |x| $', '\\(a|b\\)']],
  ['| $5 | 6$ |', ['$5', '6$']],
  ['| a \\| b | c | d |', ['a | b', 'c', 'd']],
  ['a', ['a', '']],
])('the row %s has the cells %j', (row, cells) => {
  const [{ header, rows }] = parseWhole(`| x | y |\n|---|---|\n${row}`);
  expect(rows[0].map(({ text }) => text)).toEqual(cells);
  expect(header).toHaveLength(cells.length);
});

test('a formula on lines of its own may hold what looks like Markdown', () => {
  expect(
    parseWhole('So:\n$$\na\n- b\n=\n\nc\n$$\nDone').filter(({ type }) => type === 'formula'),
  ).toMatchObject([{ tex: 'a\n- b\n=\n\nc\n' }]);
});

test.each(['> '.repeat(5000), '- '.repeat(100), '*a '.repeat(50_000), '['.repeat(100_000)])(
  'a hostile text %# stays as written',
  (start) => {
    const text = `${start}x`;
    expect(parseWhole(text)).toMatchObject([{ type: 'paragraph', tokens: [{ text }] }]);
  },
);

test('no text is read as HTML, or as a definition that would vanish', () => {
  fc.assert(
    fc.property(fc.array(AWKWARD), (texts) => {
      expect(JSON.stringify(parseWhole(texts.join('\n')))).not.toMatch(/"type":"(html|def)"/);
    }),
  );
});
