import { expect, test } from 'vitest';
import { promptFor } from './prompt';
import { line } from './turn.fixture';

const calls = ['a', 'b'].map((id) => ({ id, name: `tool_${id}`, arguments: {} }));

test('the system prompt comes first, and a blank one not at all', () => {
  const path = line({ role: 'user', content: 'Hi' });
  expect(promptFor(path, { system: 'Be brief.' })[0].content).toBe('Be brief.');
  expect(promptFor(path, { system: ' ' })).toEqual(path);
});

test('a long result is cut between characters, and the cut is marked', () => {
  const path = line({ role: 'tool', content: `${'x'.repeat(99)}🐴 and more` });
  expect(promptFor(path, { resultChars: 100 })[0].content).toBe(
    `${'x'.repeat(99)}\n[Cut: these are the first 99 of 110 characters.]`,
  );
  expect(promptFor(path, { resultChars: 110 })).toEqual(path);
});

test('every call gets a result, and a result that names no call takes the first open one', () => {
  const path = line({ role: 'assistant', calls }, { role: 'tool', content: '1' }, { role: 'user' });
  expect(promptFor(path, {})).toMatchObject([
    { role: 'assistant' },
    { callId: 'a', name: 'tool_a', content: '1' },
    { callId: 'b', name: 'tool_b', content: expect.stringContaining('no result') },
    { role: 'user' },
  ]);
});

test('a reply that said nothing is left out', () => {
  const path = line({ role: 'user' }, { role: 'assistant', thinking: 'Hm' }, { role: 'user' });
  expect(promptFor(path, {}).map(({ role }) => role)).toEqual(['user', 'user']);
});
