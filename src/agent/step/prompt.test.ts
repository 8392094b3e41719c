import { expect, test } from 'vitest';
import { line } from '../turn.fixture';
import { buildPrompt } from './prompt';

const calls = ['a', 'b'].map((id) => ({ id, name: `tool_${id}`, arguments: {} }));

test('the system prompt comes first, and a blank one not at all', () => {
  const path = line({ role: 'user', content: 'Hi' });
  expect(buildPrompt(path, { system: 'Be brief.' })[0].content).toBe('Be brief.');
  expect(buildPrompt(path, { system: ' ' })).toEqual(path);
});

test('a long result is cut between characters, and the cut is marked', () => {
  const path = line({ role: 'tool', content: `${'x'.repeat(99)}🐴 and more` });
  expect(buildPrompt(path, { resultChars: 100 })[0].content).toBe(
    `${'x'.repeat(99)}\n[Cut: these are the first 99 of 110 characters.]`,
  );
  expect(buildPrompt(path, { resultChars: 110 })).toEqual(path);
});

test.each([
  [16_000, {}],
  [2 ** 24, { resultChars: 2 ** 24 }],
])('the model is shown %d characters of a result, and the branch keeps all', (limit, settings) => {
  const path = line(
    ...[limit, limit + 1].map((length) => ({ role: 'tool', content: 'x'.repeat(length) })),
  );
  const pastLimit = (messages) => messages.map(({ content }) => content.slice(limit - 1));
  expect(pastLimit(buildPrompt(path, settings))).toEqual([
    'x',
    `x\n[Cut: these are the first ${limit} of ${limit + 1} characters.]`,
  ]);
  expect(pastLimit(path)).toEqual(['x', 'xx']);
});

test('every call gets a result, and a result that names no call takes the first open one', () => {
  const path = line({ role: 'assistant', calls }, { role: 'tool', content: '1' }, { role: 'user' });
  expect(buildPrompt(path, {})).toMatchObject([
    { role: 'assistant' },
    { callId: 'a', name: 'tool_a', content: '1' },
    { callId: 'b', name: 'tool_b', content: expect.stringContaining('no result') },
    { role: 'user' },
  ]);
});

test('a reply that said nothing is left out', () => {
  const path = line({ role: 'user' }, { role: 'assistant', thinking: 'Hm' }, { role: 'user' });
  expect(buildPrompt(path, {}).map(({ role }) => role)).toEqual(['user', 'user']);
});

test('a text file becomes part of its message, and an image stays attached', () => {
  const image = { name: 'a.png', mediaType: 'image/png', data: 'AA==' };
  const path = line({
    role: 'user',
    content: 'Read it',
    attachments: [{ name: 'a".txt', text: 'Hay' }, image],
  });
  expect(buildPrompt(path, {})).toMatchObject([
    { content: '<file name="a\\".txt">\nHay\n</file>\n\nRead it', attachments: [image] },
  ]);
});

test('earlier thinking can be left out, while that of the turn under way stays', () => {
  const [user, reply] = [{ role: 'user' }, { role: 'assistant', content: 'So', thinking: 'Hm' }];
  const prompt = buildPrompt(line(user, reply, user, reply), { dropThinking: true });
  expect(prompt.map(({ thinking }) => thinking)).toEqual([undefined, undefined, undefined, 'Hm']);
});
