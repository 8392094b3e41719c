import { expect, test } from 'vitest';
import { buildPrompt, withRetrieval } from '../../agent';
import { CANCEL_LESSON, spec, YARD_HOURS } from './guided.fixture';
import { narrowToolsForPassages } from './passages';

const tools = [spec('search_documents', 'Search.'), YARD_HOURS, CANCEL_LESSON];

test.each([
  ['Who is the farrier?', ['cancel_lesson']],
  ['When is the opening of the Oakley shop?', ['cancel_lesson']],
  ['When is the opening of the Ford shop?', ['yard_hours', 'cancel_lesson']],
  ['Is the gate open?', ['cancel_lesson']],
  ['What are the opening hours?', ['yard_hours', 'cancel_lesson']],
])('with passages before the words %j, the tools are %j', (content, names) => {
  const passages = [{ document: 'a.txt', text: 'The Oakley yard has long opening hours.' }];
  const messages = buildPrompt(
    withRetrieval([{ id: 'u', parent: null, role: 'user', content }], { withheld: [], passages }),
    {},
  );
  expect(narrowToolsForPassages({ messages, tools }).tools.map(({ name }) => name)).toEqual(names);
});
