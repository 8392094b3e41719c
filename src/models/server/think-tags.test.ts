import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cut, CUTS, textFrom } from '../../formats/arbitrary.fixture';
import { splitThinkTags } from './think-tags';

async function split(pieces) {
  const reply = { thinking: '', text: '' };
  const chunks = [...pieces.map((text) => ({ type: 'text', text })), { type: 'done' }];
  for await (const { type, text } of splitThinkTags(chunks)) if (text) reply[type] += text;
  return reply;
}

test.each([
  ['\n<think>a < b</think>\n\nTwelve </think>', 'a < b', 'Twelve </think>'],
  ['<thinking>a</think></thinking>b', 'a</think>', 'b'],
  ['<think></think>', '', ''],
  ['<think>cut off </thi', 'cut off </thi', ''],
  ['Write <think>x</think>', '', 'Write <think>x</think>'],
  [' <thin>', '', ' <thin>'],
  ['<thi', '', '<thi'],
])('%j is read alike wherever it is split', async (whole, thinking, text) => {
  const cuts = fc.subarray(Array.from(whole, (_, index) => index));
  await fc.assert(
    fc.asyncProperty(cuts, async (offsets) => {
      const pieces = [0, ...offsets].map((from, index) => whole.slice(from, offsets[index]));
      expect(await split(pieces)).toEqual({ thinking, text });
    }),
  );
});

test('any text in any pieces is split as one pattern splits the whole', async () => {
  const opening = fc.constantFrom('', '<think>', '\n<thinking>');
  const rest = textFrom([
    '<think>',
    '</think>',
    '</thinking>',
    '</thi',
    'nk>',
    '<',
    ' ',
    '\n',
    'a',
  ]);
  await fc.assert(
    fc.asyncProperty(opening, rest, CUTS, async (opening, rest, cuts) => {
      const whole = opening + rest;
      const match = /^\s*<(think(?:ing)?)>(.*?)(?:<\/\1>\s*(.*))?$/s.exec(whole);
      const [thinking, text = ''] = match ? match.slice(2) : ['', whole];
      expect(await split(cut(whole, cuts))).toEqual({ thinking, text });
    }),
  );
});
