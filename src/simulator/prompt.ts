import type { ChatMessage, ChatRequest } from './script';

/**
 * Stands in for a tokeniser. A token is a word or a punctuation mark with the space before it, so
 * the tokens join back into the text.
 */
export function tokenize(text: string): string[] {
  return text.match(/\s*(?:[\p{L}\p{N}]{1,12}|\S)|\s+/gu) ?? [];
}

export interface RenderedPrompt {
  text: string;
  tokens: number;
}

/**
 * Renders a prompt. Unless `truncate` is false, the oldest messages are silently dropped until the
 * rest fit, as in Ollama.
 */
export function renderPrompt(
  { messages = [], tools = [], truncate }: ChatRequest,
  contextLength: number,
  tokenScale: number,
): RenderedPrompt {
  const offered = tools.length > 0 ? [{ role: 'system', content: JSON.stringify(tools) }] : [];
  const blocks = [...offered, ...messages].map((message) => renderMessage(message, tokenScale));
  let tokens = blocks.reduce((sum, block) => sum + block.tokens, 0);
  const kept = blocks.filter((block, index) => {
    const stays =
      truncate === false ||
      tokens <= contextLength ||
      block.role === 'system' ||
      index === blocks.length - 1;
    if (!stays) tokens -= block.tokens;
    return stays;
  });
  return { text: `${kept.map(({ text }) => text).join('')}[assistant]\n`, tokens };
}

function renderMessage(
  { role, content = '', tool_calls }: ChatMessage,
  tokenScale: number,
): RenderedPrompt & { role: string } {
  const text = `[${role}]\n${content}${tool_calls ? JSON.stringify(tool_calls) : ''}\n`;
  return { role, text, tokens: Math.ceil(tokenize(text).length * tokenScale) };
}
