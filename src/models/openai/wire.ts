import type { JsonObject } from '../../agent/json';
import type { Message } from '../../agent/message';

/** A message of a prompt, as OpenAI's chat API takes it. */
export function wireMessage(message: Message): JsonObject {
  const { role, content } = message;
  if (message.role === 'tool') return { role, tool_call_id: message.callId ?? '', content };
  if (message.role === 'assistant') {
    const tool_calls = (message.calls ?? []).map(({ id, name, arguments: args }) => ({
      id,
      type: 'function',
      function: { name, arguments: JSON.stringify(args) },
    }));
    return tool_calls.length > 0
      ? { role, content: content || null, tool_calls }
      : { role, content };
  }
  const images = ((message.role === 'user' && message.attachments) || []).flatMap((file) =>
    'text' in file
      ? []
      : { type: 'image_url', image_url: { url: `data:${file.mediaType};base64,${file.data}` } },
  );
  return {
    role,
    content: images.length > 0 ? [{ type: 'text', text: content }, ...images] : content,
  };
}
