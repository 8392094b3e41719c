import { expect, test } from 'vitest';
import { createTestRuntime } from '../evals/evals.fixture';
import { MemoryChat } from '../workbench/turn/memory-chat';
import { rejectBadInput } from './runtime';

test('an unknown agent is reported as bad usage', () => {
  const openChat = () => new MemoryChat(createTestRuntime(), { settings: { agent: 'Nobody' } });
  expect(() => rejectBadInput(openChat)).toThrow(
    expect.objectContaining({ code: 2, message: expect.stringContaining('Nobody') }),
  );
});

test('a RangeError from a bug during set-up is not reported as bad usage', () => {
  expect(() => rejectBadInput(() => new Array(-1))).toThrow(RangeError);
});
