import { expect, test } from 'vitest';
import { isRepeatRefusal, REPEAT_REFUSAL } from './repeats';

test('another stopped call with hints is not taken for a repeat', () => {
  const stored = JSON.parse(JSON.stringify(REPEAT_REFUSAL.failure));
  expect(isRepeatRefusal(stored)).toBe(true);
  expect(isRepeatRefusal({ ...stored, message: 'A policy reworded this.' })).toBe(false);
});
