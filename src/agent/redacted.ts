import type { Mask, Message } from './message';
import { masked, WITHHELD } from './prompt';

/** Messages for others' eyes: each that was redacted for the model is as the model got it. */
export function redacted(messages: readonly Message[]): Message[] {
  const masks = new Map<string, Mask>();
  for (const message of messages)
    if (message.role === 'assistant')
      for (const mask of message.masks ?? []) if (!mask.denied) masks.set(mask.id, mask);

  return messages.map((message) => {
    const mask = masks.get(message.id);
    return withLatestMasks(mask ? under(mask, message) : message, masks);
  });
}

function under(mask: Mask, message: Message): Message {
  const { content = '' } = mask;
  if (message.role === 'assistant') return masked(message, mask);
  if (message.role === 'system') return { ...message, content };
  // The mask's text has the text files folded into it.
  if (message.role === 'user')
    return {
      ...message,
      content,
      attachments: message.attachments?.filter((file) => !('text' in file)),
    };
  const { logs, acts, failure, ...rest } = message;
  return {
    ...rest,
    content: mask.content ?? WITHHELD,
    ...(failure && { failure: { kind: failure.kind, message: content } }),
  };
}

/** An earlier mask may hold what a later one took out. */
function withLatestMasks(message: Message, masks: Map<string, Mask>): Message {
  return message.role === 'assistant' && message.masks
    ? {
        ...message,
        masks: message.masks.map((mask) => (mask.denied ? mask : (masks.get(mask.id) ?? mask))),
      }
    : message;
}
