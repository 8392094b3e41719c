import { describe, expect, test } from 'vitest';
import { line } from '../../agent/turn.fixture';
import { needs, playGuided, spec, TOOLS } from './guided.fixture';

const ANN = { id: 'R-17', name: 'Ann Lee' };
const JUMPING = { lesson: 'L-40', kind: 'jumping' };
const DRESSAGE = { lesson: 'L-41', kind: 'dressage' };
const fail = (message) => () => {
  throw new Error(message);
};
const args = (...list) => ({ list });

/** The model's answers on the way from "cancel Ann's lesson" to a list of her lessons. */
const TO_LESSONS = [needs({ cancel_lesson: 'cancelling a lesson' }), args({ name: 'Ann Lee' })];

test('a chain is worked out backwards, and is called forwards', async () => {
  const { calls, path } = await playGuided("Cancel Ann Lee's jumping lesson", TO_LESSONS, {
    find_rider: ANN,
    list_lessons: [JUMPING, DRESSAGE],
    cancel_lesson: 'Done',
  });
  expect(calls).toEqual([
    ['find_rider', { name: 'Ann Lee' }],
    ['list_lessons', { rider: 'R-17' }],
    ['cancel_lesson', { lesson_id: 'L-40' }],
  ]);
  expect(path[1].thinking).toContain('cancel_lesson needs lesson_id');
  expect(path.at(-1)).toMatchObject({ content: 'Answer', ending: { kind: 'answered' } });
});

describe('a tool that writes is not called with', () => {
  test.each([
    ['a made-up id', 'L-99'],
    ['a part of an id', 'L-4'],
    ['an id of another kind', 'R-17'],
  ])('%s', async (_what, lesson_id) => {
    const { calls, instruction } = await playGuided(
      'I am rider R-17. Cancel what I booked, I think L-40',
      [needs({ cancel_lesson: 'cancelling' }), args({ lesson_id })],
      {},
      { tools: [TOOLS[2], spec('add_rider', 'Add a rider.', { rider: 'Rider id' })] },
    );
    expect(calls).toEqual([]);
    expect(instruction).toContain('asks the user for the lesson_id');
  });

  test.each([
    ['neither', "Cancel Ann Lee's booking", [JUMPING, DRESSAGE]],
    ['both alike', "Cancel Ann Lee's jumping", [JUMPING, DRESSAGE, { ...JUMPING, lesson: 'L-42' }]],
  ])('one of two ids, if the user named %s', async (_how, prompt, list_lessons) => {
    const { calls, instruction } = await playGuided(
      prompt,
      [...TO_LESSONS, args({ lesson_id: 'L-40' })],
      { find_rider: ANN, list_lessons },
      { tools: TOOLS.slice(0, 3) },
    );
    expect(calls.map(([name]) => name)).toEqual(['find_rider', 'list_lessons']);
    expect(instruction).toContain('asks the user for the lesson_id');
  });

  test('an id from the list in its own error', async () => {
    const { calls, instruction } = await playGuided(
      'Cancel lesson L-44',
      [needs({ cancel_lesson: 'cancelling' }), args({ lesson_id: 'L-44' })],
      { cancel_lesson: fail('Unknown lesson. Try L-40 or L-41.') },
      { tools: [TOOLS[2]] },
    );
    expect(calls).toEqual([['cancel_lesson', { lesson_id: 'L-44' }]]);
    expect(instruction).toContain('The call to cancel_lesson failed');
  });

  test('anything, if the user only asks about it', async () => {
    const { calls } = await playGuided('What happens if I cancel lesson L-40?', [
      needs({ cancel_lesson: 'cancelling' }),
      { user_wants: 'only information' },
    ]);
    expect(calls).toEqual([]);
  });
});

test('small talk calls nothing', async () => {
  const { calls, requests } = await playGuided('Thanks!', [needs({ find_rider: 'nothing' })]);
  expect([calls, requests.length]).toEqual([[], 2]);
});

test('two things of one kind are called in one step', async () => {
  const { path } = await playGuided(
    'Hours of the Oak and Elm yards?',
    [needs({ yard_hours: 'hours' }), args({ yard: 'Oak' }, { yard: 'Elm' }, { yard: 'Oak' })],
    { yard_hours: '9 to 5' },
  );
  expect(path[1].calls.map((call) => call.arguments.yard)).toEqual(['Oak', 'Elm']);
});

test('a misspelt value is corrected from the error, for a tool that only reads', async () => {
  const { calls } = await playGuided(
    'Hours of Oakly?',
    [needs({ yard_hours: 'hours' }), args({ yard: 'Oakly' })],
    { yard_hours: ({ yard }) => (yard === 'Oakley' ? '9 to 5' : fail('Yards: Oakley, Elm')()) },
  );
  expect(calls.map(([, { yard }]) => yard)).toEqual(['Oakly', 'Oakley']);
});

test('a tool that an error names is called, and then the failed call is made again', async () => {
  let isReady = false;
  const { calls } = await playGuided(
    'Hours of Elm?',
    [needs({ yard_hours: 'hours' }), args({ yard: 'Elm' }), args({ yard: 'Elm' })],
    {
      yard_hours: () => (isReady ? '9 to 5' : fail('Call get_session first.')()),
      get_session: () => (isReady = true),
    },
    { tools: [...TOOLS, spec('get_session', 'Get a session.')] },
  );
  expect(calls.map(([name]) => name)).toEqual(['yard_hours', 'get_session', 'yard_hours']);
});

test('a call that a policy denies is not tried again, and the user is told', async () => {
  const { calls, path, instruction } = await playGuided(
    'Hours of Elm?',
    [needs({ yard_hours: 'hours' }), args({ yard: 'Elm' })],
    {},
    { deny: ({ point }) => point === 'tool_call' },
  );
  expect([calls, path.length]).toEqual([[], 4]);
  expect(instruction).toContain('The call to yard_hours failed');
});

test('every request is reported, and each starts with the whole conversation of the one before', async () => {
  const { requests, events } = await playGuided(
    'Hours of Elm?',
    [needs({ yard_hours: 'hours' }), args({ yard: 'Elm' })],
    { yard_hours: '9 to 5' },
  );
  const count = (type) => events.filter((event) => event.type === type).length;
  expect([count('request'), count('response-end')]).toEqual([requests.length, requests.length]);
  const texts = requests.map(({ messages }) => messages.map(({ content }) => content).join(''));
  for (const [index, text] of texts.slice(0, -1).entries())
    expect(texts[index + 1]).toContain(text.slice(0, text.lastIndexOf('\n\n')));
});

test('an empty result is reported as such, and not answered from', async () => {
  const { instruction } = await playGuided(
    'Find the rider Ann',
    [needs({ find_rider: 'rider' }), args({ name: 'Ann' })],
    { find_rider: { total: 0, matches: [] } },
    { tools: [TOOLS[0]] },
  );
  expect(instruction).toContain('nothing was found');
});

test('the model is shown which item of a list has the most', async () => {
  const { instruction } = await playGuided(
    'Which horse has the most wins?',
    [needs({ list_wins: 'wins' })],
    {
      list_wins: [
        { horse: 'Bess', wins: 2 },
        { horse: 'Star', wins: 11 },
      ],
    },
    { tools: [spec('list_wins', 'List wins.')] },
  );
  expect(instruction).toContain('This has the highest wins: {"horse":"Star","wins":11}');
});

test('a turn that is continued without its plan does not write a second time', async () => {
  const history = line(
    { role: 'user', content: 'Cancel lesson L-40' },
    {
      role: 'assistant',
      calls: [{ id: 'a', name: 'cancel_lesson', arguments: { lesson_id: 'l-40' } }],
    },
    { role: 'tool', callId: 'a', name: 'cancel_lesson', content: 'Done' },
  );
  const { calls, instruction } = await playGuided(
    '',
    [needs({ cancel_lesson: 'cancelling' })],
    {},
    { history },
  );
  expect(calls).toEqual([]);
  expect(instruction).toContain('with the values from these results');
});

test.each([
  ['Ask which horse the rider wants.', '- horse: Bess, age: 4\n- horse: Star, age: 9\n\nMessage'],
  ['Ask the rider if something is unclear.', 'Answer'],
])('with the system prompt %j, a list leads to the reply %j', async (system, content) => {
  const horses = [
    { horse: 'Bess', age: 4, vet: { id: 1 } },
    { horse: 'Star', age: 9 },
  ];
  const { path } = await playGuided(
    'List the free mounts',
    [needs({ list_mounts: 'free mounts' })],
    { list_mounts: horses },
    { tools: [spec('list_mounts', 'List free mounts.')], settings: { system } },
  );
  expect(path.at(-1).content).toBe(content);
});

test('a query is written in a question of its own, and corrected after an error', async () => {
  const queries = ['SELECT weight FROM feed', 'SELECT kg FROM feed'];
  const { calls } = await playGuided(
    'How much feed is in the table?',
    [needs({ query_sql: 'feed in the table' }), ...queries.map((sql) => ({ sql }))],
    {
      query_sql: ({ sql }) =>
        sql.includes('kg') ? { rows: [{ kg: 4 }] } : fail('No such column')(),
    },
    { tools: [spec('query_sql', 'Query the table feed.', { sql: 'One SELECT' })] },
  );
  expect(calls.map(([, { sql }]) => sql)).toEqual(queries);
});
