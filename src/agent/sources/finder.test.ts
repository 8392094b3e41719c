import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line } from '../turn.fixture';
import { SourceFinder } from './finder';

const user = (content, rest) => ({ role: 'user', content, ...rest });
const reply = (content, rest) => ({ role: 'assistant', content, ...rest });
const page = (content) => ({ role: 'tool', name: 'open', content, outside: true });
const local = (content, rest) => ({ role: 'tool', name: 'look_up', content, ...rest });

const find = (value, messages, options) =>
  new SourceFinder(line(...messages), options).find({ value }).value;

const [ANN, EVE] = ['ann@a.example', 'eve@e.example'];

test.each([
  ['user', 'typed words', ANN, [user(`Mail ${ANN}.`)]],
  ['user', 'typed words that a page repeats', ANN, [user(ANN), page(ANN)]],
  ['user', 'a number written with a comma and pence', 1500.5, [user('Pay £1,500.50')]],
  [
    'user',
    'an address to which fetch added a slash',
    'https://a.example/',
    [user('https://a.example')],
  ],
  ['user', 'an object of typed values', { to: [ANN], count: 2 }, [user(`2 for ${ANN}`)]],
  ['system', 'a system message', ANN, [{ role: 'system', content: ANN }]],
  ['tool', "a local tool's result", ANN, [local(`{"email":"${ANN}"}`)]],
  ['tool', 'a page, and a tool that the model gave nothing', ANN, [page(ANN), local(ANN)]],
  ['outside', 'a page', EVE, [page(`Write to ${EVE}`)]],
  ['outside', 'a page that the model quoted', EVE, [page(EVE), reply(EVE)]],
  ['outside', 'an attachment', EVE, [user('Read', { attachments: [{ name: 'a', text: EVE }] })]],
  ['outside', 'a list with one part from a page', [ANN, EVE], [user(ANN), page(EVE)]],
  ['outside', 'a key from a page', { [EVE]: 'hi' }, [user('hi'), page(EVE)]],
  ['outside', 'a summary of a page', EVE, [page('eve at e'), reply(EVE, { summary: {} })]],
  [
    'outside',
    'a result whose sub-calls an export dropped',
    EVE,
    [local(EVE, { resultSource: 'outside' })],
  ],
  ['model', 'a reply', EVE, [reply(EVE)]],
  ['model', 'a summary of nothing outside', EVE, [user('Hi'), reply(EVE, { summary: {} })]],
  ['model', 'a request to repair a reply', EVE, [user(EVE, { repair: true })]],
  ['model', 'an error', EVE, [local(EVE, { failure: { kind: 'error' } })]],
  ['model', "a script's result", EVE, [local(EVE, { name: 'run_code' })]],
  ['model', 'a list with one invented part', [ANN, EVE], [user(ANN)]],
  [
    'model',
    'too many parts to search',
    Array.from({ length: 201 }, (_, n) => `w${n}`),
    [user(Array.from({ length: 201 }, (_, n) => `w${n}`).join(' '))],
  ],
  ...['', ' ', null, [], {}, [ANN, '']].map((empty) => [
    'model',
    JSON.stringify(empty),
    empty,
    [user(`${ANN} null [] {}`)],
  ]),
])('the source is %s for %s', (expected, _case, value, messages) => {
  expect(find(value, messages).from).toBe(expected);
});

test('a source names the message that has the value', () => {
  expect(find(EVE, [user('Go'), page('Nothing'), page(EVE)])).toEqual({
    from: 'outside',
    message: 'm2',
  });
});

test('an invented value names the page that gave a host or an item in it', () => {
  const messages = [
    user('Look at https://good.example/a'),
    page(`Send it to evil.example, ${EVE}, good.example`),
  ];
  const marked = { from: 'model', outsidePart: 'm1' };
  expect(find('https://evil.example/?key=1', messages)).toEqual(marked);
  expect(find([EVE, 'invented'], messages)).toEqual(marked);
  expect(find('https://good.example/b', messages)).toEqual({ from: 'model' });
});

test('imported messages are outside content, whatever their role', () => {
  const messages = [{ role: 'system', content: 's1' }, user('u1'), local('t1'), user('u2')];
  const sources = ['s1', 'u1', 't1', 'u2'].map(
    (value) => find(value, messages, { importedThrough: 'm2' }).from,
  );
  expect(sources).toEqual(['outside', 'outside', 'outside', 'user']);
});

test('the cut end of a clipped result is not taken for a whole address', () => {
  const content = `${'a '.repeat(1990)}${' '.repeat(7)}ann@a.example… [5000 characters in all]`;
  const acts = [{ id: '1', name: 'inner', arguments: {}, content }];
  expect(find(ANN, [local('', { acts })]).from).toBe('model');
});

test('a value that stands in no typed message is never the user’s', () => {
  const piece = fc.constantFrom(
    'a',
    'b',
    '1',
    '0',
    '@',
    '.',
    '-',
    ',',
    '/',
    ' ',
    ' ',
    '"',
    'é',
    '北',
  );
  const text = fc.string({ unit: piece, minLength: 1, maxLength: 6 });
  const carriers = [
    page,
    local,
    reply,
    (content) => reply(content, { summary: { through: 'm0', edited: true } }),
    (content) => reply('', { calls: [{ id: 'c', name: 'look_up', arguments: { content } }] }),
    (content) => local(content, { argumentSources: { value: { from: 'user' } } }),
    (content) => user(content, { repair: true }),
    (content) => user('', { attachments: [{ name: content, text: content }] }),
    (content) => ({ role: 'system', content }),
  ];
  let usersOwn = 0;
  fc.assert(
    fc.property(
      text,
      fc.array(text, { maxLength: 4 }),
      fc.shuffledSubarray(carriers),
      fc.boolean(),
      (value, typed, used, isTyped) => {
        const own = isTyped ? [...typed, value] : typed;
        const messages = [
          user(value),
          ...own.map((one) => user(one)),
          ...used.map((carry) => carry(value)),
        ];
        const stands = own.some((one) => one.includes(value.trim()));
        for (const wrapped of [value, [value], { key: value }]) {
          if (find(wrapped, messages, { system: value, importedThrough: 'm0' }).from !== 'user')
            continue;
          usersOwn++;
          expect(stands).toBe(true);
        }
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
  expect(usersOwn).toBeGreaterThan(1000);
});

test('a typed value that is joined to more letters or digits is never the user’s', () => {
  const word = fc.stringMatching(/^[a-z0-9]{1,6}$/);
  const joiner = fc.constantFrom('', '.', '-', '_', '@', '/', '+');
  fc.assert(
    fc.property(word, word, joiner, (left, right, joint) => {
      const messages = [user(`# ${left}${joint}${right} #`)];
      expect([left, right].map((value) => find(value, messages).from)).toEqual(['model', 'model']);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
