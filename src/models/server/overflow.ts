import type { ModelFailure } from '../../agent';

/** How Ollama, llama.cpp, vLLM, LM Studio and hosted services say that a prompt is too long. */
const OVERFLOW = new RegExp(
  [
    'exceed_context_size_error',
    'context[_ ](length|size)[_ ](has been )?exceeded',
    '(exceeds|longer than|greater than) the (available |model.s )?(context|maximum model length)',
    'maximum context length',
    'context length (of|is) only',
    'prompt is too long',
    'exceeds the maximum number of tokens allowed',
    // Every prompt has a user's message. A template finds none only if the server dropped it to make room.
    'no user query found',
  ].join('|'),
  'i',
);

/** Where each figure stands in the servers' messages. The first pattern that matches wins. */
const FIGURES = {
  prompt: [
    /(?:"n_prompt_tokens"|n_keep):\s*(\d+)/,
    /(\d+) (?:input tokens|in the messages|in your prompt|of text input)/,
    /(?:request has |resulted in |prompt contains |keep the first |too long: )(\d+)(?! char)/i,
    /(?:request \(|prompt \(length |token count \()(\d+)/,
    /you requested (\d+) tokens/,
  ],
  context: [
    /n_ctx"?:\s*(\d+)/,
    /(?:context length (?:is|of)(?: only)? |model length of |context size \(|allowed \()(\d+)/,
    /(\d+) maximum/,
  ],
  reply: [/(\d+) (?:output tokens|(?:in|for) the (?:completion|output))/, /too large: (\d+)/],
};

/** Reads an error that says that the prompt is too long, with the token counts if the server gave them. */
export function readOverflow(text: string): ModelFailure | undefined {
  if (!OVERFLOW.test(text)) return undefined;
  const read = (patterns: RegExp[]): number =>
    Number(patterns.map((pattern) => pattern.exec(text)?.[1]).find(Boolean) ?? 0);
  const promptTokens = read(FIGURES.prompt);
  const replyTokens = read(FIGURES.reply);
  const room = read(FIGURES.context) - replyTokens;
  const message = "The conversation does not fit in the model's context";
  if (!promptTokens || room <= 0) return { kind: 'context', message: `${message}.`, detail: text };
  const reserve = replyTokens ? ` beside the ${replyTokens} that are kept for the reply` : '';
  return {
    kind: 'context',
    message: `${message}: it takes ${promptTokens} tokens, and there is room for ${room}${reserve}.`,
    promptTokens,
    contextTokens: room,
  };
}
