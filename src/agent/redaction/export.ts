import { canonicalJson } from '../../formats/json';
import type { Handoff } from '../call/handoff';
import { checkMessageSize } from '../conversation/conversation';
import {
  MAX_ATTACHMENT_BYTES,
  type CallState,
  type Mask,
  type Message,
  type Reply,
  type ToolMessage,
} from '../conversation/message';
import { Tree } from '../conversation/tree';
import {
  changedHandoff,
  masked,
  SYSTEM_PROMPT_ID,
  WITHHELD,
  withoutArguments,
} from '../step/prompt';
import { isChange } from '../turn/guard';

/** Stands for a message that two branches redacted in different ways: either form may hold what the other took out. */
const UNKNOWN = '[redacted]';

/** For each message that was redacted for the model, and for the system prompt, the mask that hides the most. */
function strictestMasks(messages: readonly Message[]): Map<string, Mask> {
  const tree = new Tree(messages);
  const latest = new Map<string, { mask: Mask; step: Message }>();
  for (const step of messages) {
    for (const mask of step.role === 'assistant' ? (step.masks ?? []) : []) {
      if (mask.denied) continue;
      const { id, calls } = mask;
      const earlier = latest.get(id);
      const isRival =
        earlier &&
        id !== SYSTEM_PROMPT_ID &&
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
  const tree = new Tree(messages);
  const results = messages.filter((message) => message.role === 'tool');
  const idsOf = (test: (result: ToolMessage) => boolean): Set<string> =>
    new Set(results.flatMap((result) => (test(result) && result.callId) || []));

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
  const isMasked = ({ id, callId = '' }: ToolMessage): boolean =>
    masks.has(id) || changedCalls.has(callId);
  // A handoff is judged after its call, and a script holds the arguments of the calls that it makes.
  const blanked = idsOf(
    (result) =>
      changedHandoff(result) ||
      (result.name === 'run_code' && redactsWithin(result)) ||
      (!!result.failure && before(tree, result).some(changedHandoff)),
  );
  const redactedCalls = idsOf(redacts);

  function ofResult(result: ToolMessage): ToolMessage {
    if (isMasked(result)) return withoutWorkings(result);
    return blanked.has(result.callId ?? '') || redactsWithin(result)
      ? { ...withoutWorkings(result), handoff: result.handoff }
      : result;
  }
  function ofReply(whole: Reply): Reply {
    const { greeting, ...reply } = withoutArguments(whole, blanked);
    const holdsCall =
      whole.written && whole.calls?.some(({ id }) => blanked.has(id) || redactedCalls.has(id));
    const greetsFromMasked =
      greeting && before(tree, whole).some((result) => result.handoff && isMasked(result));
    return {
      ...reply,
      ...(greetsFromMasked ? { sealed: true } : greeting && { greeting }),
      ...(holdsCall && { content: '', sealed: true }),
    };
  }
  return messages.map((message) => {
    const mask = masks.get(message.id);
    const shown =
      message.role === 'tool'
        ? ofResult(message)
        : message.role === 'assistant'
          ? ofReply(message)
          : message;
    return withLatestMasks(mask ? under(mask, shown) : shown, masks);
  });
}

const redacts = ({ decisions = [] }: CallState): boolean =>
  decisions.some((one) => one.action === 'redact' && isChange(one));

/** What was taken out of an inner call came from somewhere, which may be on the tape or in the console. */
const redactsWithin = ({ acts = [] }: ToolMessage): boolean => acts.some((act) => redacts(act));

/** The results that stand just before a message. */
function before(tree: Tree, { parent }: Message): ToolMessage[] {
  const results: ToolMessage[] = [];
  for (let one = tree.get(parent); one?.role === 'tool'; one = tree.get(one.parent))
    results.push(one);
  return results;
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
  if (message.role === 'assistant') {
    const { ending, ...reply } = masked(message, mask);
    // These two quote the text.
    const kept =
      ending?.kind === 'malformed'
        ? { ...ending, faults: [] }
        : ending?.kind !== 'written-calls' && ending;
    return { ...reply, sealed: true, ...(kept && { ending: kept }) };
  }
  if (message.role === 'system') return { ...message, content };
  if (message.role === 'user') {
    // The mask's text has the text files folded into it, and may be too long for a message.
    const images = message.attachments?.filter((file) => !('text' in file));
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
