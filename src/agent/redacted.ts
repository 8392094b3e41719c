import type { Handoff } from './handoff';
import { canonicalJson } from './json';
import type { Mask, Message, ToolMessage } from './message';
import { changedHandoff, masked, SYSTEM, WITHHELD, withoutHandedOver } from './prompt';
import { Tree } from './tree';

/** Stands for a message that two branches redacted in different ways: either form may hold what the other took out. */
const UNKNOWN = '[redacted]';

/** For each message that was redacted for the model, and for the system prompt, the mask that hides the most. */
export function strictestMasks(messages: readonly Message[]): Map<string, Mask> {
  const tree = new Tree(messages);
  const latest = new Map<string, { mask: Mask; step: Message }>();
  for (const step of messages) {
    for (const mask of step.role === 'assistant' ? (step.masks ?? []) : []) {
      if (mask.denied) continue;
      const { id, calls } = mask;
      const earlier = latest.get(id);
      const isRival =
        earlier &&
        id !== SYSTEM &&
        canonicalJson(earlier.mask) !== canonicalJson(mask) &&
        (earlier.mask.content === UNKNOWN || !tree.pathTo(step.id).includes(earlier.step));
      latest.set(id, {
        step,
        mask: isRival
          ? { id, content: UNKNOWN, calls: calls?.map((call) => ({ ...call, arguments: {} })) }
          : mask,
      });
    }
  }
  return new Map([...latest].map(([id, { mask }]) => [id, mask]));
}

/** Messages for others' eyes: each that was redacted for the model is as the model got it. */
export function redacted(messages: readonly Message[]): Message[] {
  const masks = strictestMasks(messages);
  // What a tool did with its arguments would give away what was taken out of them.
  const changedCalls = new Set(
    messages.flatMap((message) => {
      const sent = (message.role === 'assistant' && message.calls) || [];
      const shown = masks.get(message.id)?.calls ?? [];
      return shown
        .filter((call, index) => canonicalJson(call) !== canonicalJson(sent[index]))
        .map(({ id }) => id);
    }),
  );
  const handedOver = new Set(
    messages.flatMap(
      (message) => (message.role === 'tool' && changedHandoff(message) && message.callId) || [],
    ),
  );
  return messages.map((whole) => {
    const message =
      whole.role === 'assistant'
        ? withoutHandedOver(whole, handedOver)
        : whole.role === 'tool' && changedHandoff(whole)
          ? { ...withoutWorkings(whole), handoff: whole.handoff }
          : whole;
    const mask = masks.get(message.id);
    const isAffected =
      message.role === 'tool' && (!!mask || changedCalls.has(message.callId ?? ''));
    const shown = isAffected ? withoutWorkings(message) : message;
    return withLatestMasks(mask ? under(mask, shown) : shown, masks);
  });
}

function withoutWorkings({
  logs,
  acts,
  original,
  conversions,
  tape,
  handoff,
  ...result
}: ToolMessage): ToolMessage {
  const { summary, context, message, greeting, ...route } = handoff ?? {};
  return { ...result, sealed: true, ...(handoff && { handoff: route as Handoff }) };
}

function under(mask: Mask, message: Message): Message {
  const { content = '' } = mask;
  if (message.role === 'assistant')
    return {
      ...masked(message, mask),
      ...(message.ending?.kind === 'written-calls' && { ending: undefined }),
    };
  if (message.role === 'system') return { ...message, content };
  // The mask's text has the text files folded into it.
  if (message.role === 'user')
    return {
      ...message,
      content,
      attachments: message.attachments?.filter((file) => !('text' in file)),
    };
  const { failure, ...rest } = message;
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
