import { expect, test } from 'vitest';
import { Evidence } from './evidence';
import { listFields } from './fields';
import { spec } from './guided.fixture';
import { buildTranscript } from './transcript';

const optional = (type, description = '') => ({ type, description, optional: true });
const BOOK = spec('book_stall', 'Book a stall.', {
  stall_id: { type: 'integer' },
  nights: optional('integer'),
  start: optional('string', 'YYYY-MM-DD'),
  extra_hay: optional('boolean'),
});
const STALLS = {
  role: 'tool',
  name: 'free_stalls',
  content: '[{"id":701,"side":"north","price":120},{"id":702,"side":"south","price":150}]',
};

/** For each parameter that the model is asked for: its choices, or else whether it is forced. */
function ask(content, ...results) {
  const transcript = buildTranscript([{ role: 'user', content }, ...results], [BOOK]);
  const fields = listFields(BOOK, transcript, new Evidence(transcript, BOOK, [BOOK], true), {});
  return Object.fromEntries(
    fields.map(({ parameter, isForced, choices }) => [
      parameter.name,
      choices.length > 0 ? choices : isForced,
    ]),
  );
}

test('optional parameters for which the user gave nothing are not offered', () => {
  expect(ask('Book a stall')).toEqual({ stall_id: true, extra_hay: false });
});

test.each([
  ['for 3 nights', { nights: [3] }],
  ['for a dozen nights', { nights: [12] }],
  ['for 1,200 nights', { nights: [1200] }],
  ['for twenty-one nights', { nights: false }],
  ['for two hundred and five nights', { nights: false }],
  ['with extra hay', { extra_hay: [true] }],
  ['without extra hay', { extra_hay: false }],
  ['from 4 March', { start: false }],
])('what the user says %s is carried over', (words, expected) => {
  expect(ask(`Book a stall ${words}`)).toMatchObject(expected);
});

test.each([
  ['Book a stall', [701, 702]],
  ['Book the south stall', [702]],
  ['Book stall 703', true],
])('after a list of stalls, %j may give the ids %j', (request, expected) => {
  expect(ask(request, STALLS).stall_id).toEqual(expected);
});
