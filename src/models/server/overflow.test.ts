import { expect, test } from 'vitest';
import { readOverflow } from './overflow';

test.each([
  ['Kept prompt is greater than the context length (n_keep: 5200>= n_ctx: 4096).', 5200, 4096],
  [
    'Trying to keep the first 5000 tokens, but it is loaded with context length of only 4096 tokens',
    5000,
    4096,
  ],
  [
    'The maximum context length is 4096 tokens; you requested 512 output tokens, and the prompt has at least 3585 input tokens.',
    3585,
    3584,
  ],
  [
    "'max_tokens' is too large: 2000. The maximum context length is 4096 tokens and your request has 2104 input tokens",
    2104,
    2096,
  ],
  [
    'The maximum context length is 8192 tokens, but you requested 9100 tokens (9000 in the messages, 100 in the completion).',
    9000,
    8092,
  ],
  [
    'The maximum context length is 8192 tokens. However, your messages resulted in 8545 tokens.',
    8545,
    8192,
  ],
  [
    'Prompt contains 40000 tokens, too large for model with 32768 maximum context length',
    40_000,
    32_768,
  ],
  ['The decoder prompt (length 5000) is longer than the maximum model length of 4096.', 5000, 4096],
  ['prompt is too long: 9000 tokens > 8192 maximum', 9000, 8192],
  ['Context size has been exceeded.', undefined, undefined],
  ['Your input exceeds the context window of this model.', undefined, undefined],
])('%s', (text, promptTokens, contextTokens) => {
  const failure = readOverflow(text);
  expect([failure.kind, failure.promptTokens, failure.contextTokens]).toEqual([
    'context',
    promptTokens,
    contextTokens,
  ]);
});

test.each(['context canceled', 'context deadline exceeded', 'Too many tokens per minute'])(
  '"%s" is no overflow',
  (text) => expect(readOverflow(text)).toBeUndefined(),
);
