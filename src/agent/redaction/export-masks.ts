import { canonicalJson } from '../../formats/json';
import { checkMessageSize } from '../conversation/conversation';
import {
  isImage,
  MAX_ATTACHMENT_BYTES,
  type Mask,
  type Message,
  type Reply,
  type ToolMessage,
  type UserMessage,
} from '../conversation/message';
import type { Tree } from '../conversation/tree';
import { maskedResultContent, maskReply, SYSTEM_PROMPT_ID } from './masks';

/** Replaces a message that two branches redacted differently. Either version may show what the other one removed. */
const FULLY_REDACTED = '[redacted]';

/** A mask, and the step that made it. */
interface StepMask {
  mask: Mask;
  step: Message;
}

/**
 * The mask that hides the most, for each message that was redacted on any branch, and for the system
 * prompt. That is the latest mask, or one that hides everything if two branches disagree.
 */
export function strictestMasks(tree: Tree): Map<string, Mask> {
  const latest = new Map<string, StepMask>();
  for (const step of tree.all()) {
    if (step.role !== 'assistant') continue;
    for (const mask of step.masks ?? []) {
      if (mask.denied) continue;
      const earlier = latest.get(mask.id);
      const isConflict = earlier && conflictsWith(earlier, { mask, step }, tree);
      latest.set(mask.id, { step, mask: isConflict ? hideEverything(mask) : mask });
    }
  }
  return new Map([...latest].map(([id, { mask }]) => [id, mask]));
}

/** Whether a later mask of a message may show what an earlier mask removed. */
function conflictsWith(earlier: StepMask, later: StepMask, tree: Tree): boolean {
  // The user can edit the system prompt between turns, so its masks are of different texts.
  if (later.mask.id === SYSTEM_PROMPT_ID) return false;
  if (canonicalJson(earlier.mask) === canonicalJson(later.mask)) return false;
  const hasConflictedBefore = earlier.mask.content === FULLY_REDACTED;
  // On one branch, a later mask is made from the earlier one and so hides at least as much.
  return hasConflictedBefore || !tree.pathTo(later.step.id).includes(earlier.step);
}

function hideEverything({ id, calls }: Mask): Mask {
  return { id, content: FULLY_REDACTED, calls: calls?.map((call) => ({ ...call, arguments: {} })) };
}

/** Replaces a message's own text by the text of its mask. */
export function applyMask(message: Message, mask: Mask): Message {
  switch (message.role) {
    case 'system':
      return { ...message, content: mask.content ?? '' };
    case 'user':
      return applyToUserMessage(message, mask.content ?? '');
    case 'assistant':
      return applyToReply(message, mask);
    case 'tool':
      return applyToResult(message, mask);
  }
}

/** The mask's text includes the attached text files. If that makes it too long for a message, it becomes attachments. */
function applyToUserMessage(message: UserMessage, content: string): UserMessage {
  const images = message.attachments?.filter(isImage);
  if (checkMessageSize(content).ok) return { ...message, content, attachments: images };
  const parts = Array.from(
    { length: Math.ceil(content.length / MAX_ATTACHMENT_BYTES) },
    (_, index) => ({
      name: `redacted ${index + 1}.txt`,
      text: content.slice(index * MAX_ATTACHMENT_BYTES, (index + 1) * MAX_ATTACHMENT_BYTES),
    }),
  );
  return { ...message, content: '', attachments: [...parts, ...(images ?? [])] };
}

function applyToReply(reply: Reply, mask: Mask): Reply {
  const { ending, ...rest } = maskReply(reply, mask);
  const masked: Reply = { ...rest, sealed: true };
  // The endings `written-calls` and `malformed` quote the reply's text.
  if (!ending || ending.kind === 'written-calls') return masked;
  return { ...masked, ending: ending.kind === 'malformed' ? { ...ending, faults: [] } : ending };
}

function applyToResult({ failure, ...result }: ToolMessage, mask: Mask): ToolMessage {
  return {
    ...result,
    content: maskedResultContent(mask),
    ...(failure && { failure: { kind: failure.kind, message: mask.content ?? '' } }),
  };
}

/** Replaces the masks that a reply stores by the strictest ones. An earlier mask may show what a later mask removed. */
export function withStrictestMasks(message: Message, strictest: Map<string, Mask>): Message {
  if (message.role !== 'assistant' || !message.masks) return message;
  const masks = message.masks.map((mask) =>
    mask.denied ? mask : (strictest.get(mask.id) ?? mask),
  );
  return { ...message, masks };
}
