import { expect, test } from 'vitest';
import { findCitations } from './citations';

const passages = [
  { document: 'yard.pdf', page: 1, text: 'Keep the long paddock for two horses, at 40 pounds.' },
  { document: 'yard.pdf', page: 2, text: 'Hay is thrown out after two winters.' },
  { document: 'yard.pdf', page: 3, text: 'A pony is sold for 1,250 pounds.' },
];

test.each([
  ['How long do we keep fodder?', 'Two winters', 2],
  ['What do horses cost to keep?', 'It is about 1250 pounds in all.', 3],
])('to %j, the answer %j has its source on page %i', (question, content, page) => {
  const answer = { role: 'assistant', content, retrieval: { passages } };
  expect(findCitations([answer], question)[0].page).toBe(page);
});
