/**
 * In prompts: what the model is shown in place of a redacted message. A stored message never
 * changes. An input policy's redaction is stored as a `Mask` on the step that made it, and applies
 * to every later prompt on that branch.
 */
import { isChange } from '../conversation/decision';
import type { Mask, Message, Reply, ToolMessage } from '../conversation/message';
import { failureContent } from '../conversation/outcome';

/** The id that the system prompt has in a prompt and in masks. The system prompt is a setting, and not a stored message. */
export const SYSTEM_PROMPT_ID = 'system';

const WITHHELD_RESULT = failureContent({
  kind: 'denied',
  message: 'A policy withheld this result.',
});

/**
 * The latest mask for each message of a branch, by the message's id. If a step's input was denied,
 * the user's messages and the results just before that step are hidden too. If they stayed in the
 * prompt, every later turn would be denied as well.
 */
export function latestMasks(branch: readonly Message[]): Map<string, Mask> {
  const masks = new Map<string, Mask>();
  let isBeforeDeniedStep = false;
  for (const message of branch.toReversed()) {
    const { id } = message;
    if (message.role === 'assistant') {
      for (const mask of message.masks ?? []) if (!masks.has(mask.id)) masks.set(mask.id, mask);
      if (message.summary) continue;
      isBeforeDeniedStep = message.ending?.kind === 'denied' && message.ending.point === 'input';
    } else if (isBeforeDeniedStep && message.role !== 'system') {
      masks.set(id, { id, denied: true });
    }
  }
  return masks;
}

/** Applies a mask to a reply. The thinking is dropped, because it may repeat the redacted value. */
export function maskReply(
  { thinking, ...reply }: Reply,
  { content = '', calls = reply.calls }: Mask,
): Reply {
  return { ...reply, content, ...(calls && { calls }) };
}

/** The text of a masked result. A result cannot be left out of a prompt, because every call needs one. */
export function maskedResultContent(mask: Mask): string {
  return mask.content ?? WITHHELD_RESULT;
}

/** Whether a policy changed the handoff that a call made. */
export function hasChangedHandoff({ decisions = [] }: ToolMessage): boolean {
  return decisions.some((decision) => decision.point === 'handoff' && isChange(decision));
}

/** The ids of the calls whose arguments hold more than their handoffs passed on to the next agent. */
export function findPrivateHandoffCalls(branch: readonly Message[]): Set<string> {
  return new Set(
    branch.flatMap((message) => {
      if (message.role !== 'tool' || !message.handoff || !message.callId) return [];
      return !message.handoff.sharesContext || hasChangedHandoff(message) ? [message.callId] : [];
    }),
  );
}

/** Empties the arguments of the given calls. The reply's thinking is dropped too, because it may repeat them. */
export function withoutCallArguments(reply: Reply, callIds: ReadonlySet<string>): Reply {
  if (!reply.calls?.some(({ id }) => callIds.has(id))) return reply;
  return {
    ...reply,
    thinking: undefined,
    calls: reply.calls.map((call) => (callIds.has(call.id) ? { ...call, arguments: {} } : call)),
  };
}
