import { expect, test } from 'vitest';
import { sandbox } from '../sandbox.fixture';

const render = async (text, ...layers) => (await sandbox.render({ texts: [text], layers }))[0];

test.each([
  ['{% if n > 5 %}many{% elif n %}some{% else %}none{% endif %}', 'some'],
  ['{% set all = words.split(" ") %}{% for w in all %}{{ w | upper }};{% endfor %}', 'HAY;OATS;'],
  ['{{ gone | default("there") }} {{ map.get("a") }} {{ map.get("b", 0) }}', 'there 1 0'],
  ['{{ price | round }} {{ price | round(1) }}', '1234568 1234567.9'],
  [
    '{{ "{:,}".format(1000) }} {{ "£{:,.2f} for {}".format(price, words) }}',
    '1,000 £1,234,567.89 for hay oats',
  ],
  ['{{ "<b>" }} {{ nothing | default("dropped") }}', '<b> dropped'],
])('%s gives %s', async (text, value) => {
  const values = { n: 2, words: 'hay oats', map: { a: 1 }, price: 1234567.891, nothing: null };
  expect(await render(text, { values })).toEqual({ ok: true, value });
});

test("an author's variable is filled from those before it, and a literal one never is", async () => {
  const layers = [
    { values: { bank: 'Meadow' } },
    { values: { own: '{{ bank }}' } },
    { values: { said: '{{ bank }}' }, literal: true },
  ];
  expect((await render('{{ own }} {{ said }}', ...layers)).value).toBe('Meadow {{ bank }}');
});

test.each([
  ['{% if %}', /./],
  ['{{ range(1000000000) }}', /too long/],
  [
    '{% set n = namespace(s="ab") %}{% for i in range(40) %}{% set n.s = n.s + n.s %}{% endfor %}',
    /too long/,
  ],
])('%s fails with a reason', async (text, message) => {
  expect(await render(text)).toEqual({ ok: false, message: expect.stringMatching(message) });
});
