import { expect, test } from 'vitest';
import { Evidence } from './evidence';
import { CANCEL_LESSON, LIST_LESSONS, spec, TOOLS } from './guided.fixture';
import { listParameters, probablyWrites } from './parameters';
import { buildTranscript } from './transcript';

const user = (content) => ({ role: 'user', content });
const result = (content, failure) => ({ role: 'tool', name: 'other', content, failure });

function supports(tool, value, ...messages) {
  const tools = [...TOOLS, tool];
  const evidence = new Evidence(buildTranscript(messages, tools), tool, tools, true);
  return evidence.supports(listParameters(tool)[0], value);
}

test.each([
  ['the user gave it', 'L-40', [user('Cancel L-40')], true],
  ['a tool returned it', 'L-40', [user('Go'), result('{"lesson":"L-40"}')], true],
  ['it is made up', '12345', [user('Cancel my lesson')], false],
  ['it is a name', 'Ann', [user('Cancel the lesson of Ann')], false],
  ['it repeats the parameter', 'lesson_id', [user('Cancel lesson_id')], false],
  ['the user called it another kind', 'R-17', [user('I am rider R-17')], false],
  ['only an error lists it', 'L-40', [user('Go'), result('Try L-40', { kind: 'error' })], false],
  ['only the model said it', 'L-40', [{ role: 'assistant', content: 'L-40' }, user('Go')], false],
  ['only a summary has it', 'L-40', [{ ...user('L-40'), isSummary: true }, user('Go')], false],
])('an id for a tool that writes, if %s', (_case, value, messages, expected) => {
  expect(supports(CANCEL_LESSON, value, ...messages)).toBe(expected);
});

test('a tool that only reads may take an id from an earlier answer', () => {
  const answer = { role: 'assistant', content: 'She is R-17' };
  expect(supports(LIST_LESSONS, 'R-17', answer, user('Go on'))).toBe(true);
});

const PAY = spec('pay', 'Pay the farrier.', { amount: { type: 'number' } });
const BOOK = spec('book', 'Book a lesson.', { date: 'As YYYY-MM-DD' });
const MAIL = spec('send_mail', 'Send a message.', { email: 'The recipient' });

test.each([
  [PAY, 1250.5, 'Pay 1,250.50', true],
  [PAY, 100, 'Pay the farrier', false],
  [PAY, 75, 'Pay 70', false],
  [BOOK, '2031-03-04', 'Book 4 March 2031', true],
  [BOOK, '2023-10-05', 'Book tomorrow', false],
  [MAIL, 'ann@example.com', 'Write to Ann', false],
])('%# a number, a date or an address must come from the conversation', (tool, value, text, ok) => {
  expect(supports(tool, value, user(text))).toBe(ok);
});

test.each([
  ['cancelLesson', '', true],
  ['lesson', 'Deletes a lesson.', true],
  ['order_status', 'Get the status of an order.', false],
  ['yard_hours', 'Opening hours.', false],
])('whether %s (%s) writes', (name, description, expected) => {
  expect(probablyWrites({ name, description })).toBe(expected);
});
