import { expect, test } from 'vitest';
import { say } from '../../agent/turn.fixture';
import { findCitations } from '../../documents/citations';
import { engine } from '../../documents/engine/engine.fixture';
import { createTestRuntime } from './runtime.fixture';

const FILLER = 'The yard is swept and the water is changed. '.repeat(15);
const documentWith = (fact) => ({
  name: 'manual.pdf',
  kind: 'document',
  text: Array.from({ length: 60 }, (_, index) => (index === 41 ? fact : FILLER)).join('\f'),
});
const MANUAL = documentWith('The farrier comes on Thursdays.');
const settings = { options: { num_ctx: 4096 } };
const callTo = (name, args) => [{ type: 'call', call: { name, arguments: args } }, ...say('')];

const run = (options, runtimeOptions) =>
  createTestRuntime([], runtimeOptions).turn({
    message: 'When does the farrier come?',
    attachments: [MANUAL],
    replies: [say('On Thursdays.')],
    settings,
    ...options,
  });
const promptOf = ({ requests }) => requests[0].messages.at(-1).content;

test('a document that fits is given whole', async () => {
  const turn = await run({ attachments: [{ ...MANUAL, text: 'Oats.\fHay.' }] });
  expect(promptOf(turn)).toContain('[Page 1]\nOats.\n\n[Page 2]\nHay.');
  expect(turn.requests[0].tools).toEqual([]);
});

test("a long document is searched unasked, and the answer's source is found", async () => {
  const turn = await run();
  expect(promptOf(turn)).toContain('<passage file="manual.pdf" page="42">\nThe farrier comes');
  expect(promptOf(turn).length).toBeLessThan(5000);
  expect(findCitations(turn.path.slice(1), 'farrier')).toMatchObject([{ page: 42 }]);
});

test.each([
  ['蹄鉄工は木曜日に来ます。', '蹄鉄工はいつ来ますか'],
  ['Кузнец приходит по четвергам.', 'Когда приходит кузнец?'],
  ['Le maréchal vient le jeudi.', 'marechal ?'],
])('%s is found', async (fact, message) => {
  expect(promptOf(await run({ message, attachments: [documentWith(fact)] }))).toContain(fact);
});

test('an embedding model finds a passage in other words, and its failure is reported', async () => {
  const search = (model, embed) =>
    run({
      message: 'Horseshoe appointments?',
      documents: { engine: async () => engine, embedding: { model, embed } },
    });
  const found = await search('working', async (texts) =>
    texts.map((text) => (/farrier|horseshoe/i.test(text) ? [1, 0] : [0, 1])),
  );
  expect(found.path[1].retrieval.passages[0].page).toBe(42);
  const failed = await search('broken', () => Promise.reject(new Error('Not found')));
  expect(failed.path[1].retrieval.note).toContain(
    'keywords alone, because broken failed: Not found',
  );
});

test('one fact is found by meaning, in a passage about something else', async () => {
  const count = (text, pattern) => text.match(pattern)?.length ?? 0;
  const embed = async (texts) =>
    texts.map((text) => [count(text, /farrier|horseshoe|smith/gi), count(text, /yard/g)]);
  const pages = documentWith(`${FILLER}The farrier comes on Thursdays.`).text.split('\f');
  const text = pages.with(7, `The smith has left. ${'The yard is swept. '.repeat(6)}`).join('\f');
  const { path } = await run({
    message: 'Horseshoe appointments?',
    attachments: [{ ...MANUAL, text }],
    documents: { engine: async () => engine, embedding: { model: 'counting', embed } },
  });
  expect(path[1].retrieval.passages[0].page).toBe(42);
});

test("an agent's documents serve a chat that has no attachment", async () => {
  const turn = await run({
    attachments: undefined,
    agents: [{ name: 'Groom', attached_documents: [MANUAL] }],
  });
  expect(promptOf(turn)).toContain('The farrier comes on Thursdays.');
});

test('a model can search, read and query', async () => {
  const { results } = await run({
    attachments: [MANUAL, { name: 'feed.csv', kind: 'table', text: 'item;kg\noats;1,5\nhay;2' }],
    replies: [
      callTo('search_documents', { query: 'farrier' }),
      callTo('read_document', { name: 'manual.pdf', page: 42 }),
      callTo('query_sql', { sql: 'SELECT sum(kg) AS kg FROM feed' }),
      say('Done'),
    ],
  });
  expect(results.map(({ content }) => JSON.parse(content))).toMatchObject([
    { passages: [{ page: 42 }] },
    { text: 'The farrier comes on Thursdays.', pages: 60 },
    { rows: [{ kg: 3.5 }] },
  ]);
});

test('input policies judge the passages', async () => {
  const policies = [
    {
      id: 'no-thursdays',
      applies_to: ['input'],
      condition: { field: 'messages.*.content', contains: ['Thursdays'] },
      action: 'deny',
    },
  ];
  const { requests, ending } = await run({}, { policies });
  expect([requests.length, ending.kind]).toEqual([0, 'denied']);
});

test('a value from a passage is marked as outside content', async () => {
  const { results } = await run({
    replies: [callTo('search_documents', { query: 'comes on Thursdays' }), say('Done')],
  });
  expect(results[0].argumentSources).toMatchObject({ query: { from: 'outside' } });
});
