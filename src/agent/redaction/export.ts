/**
 * In exports: what another person gets in place of a redacted message. The user keeps their own
 * original. An export has only what the model was shown, and loses everything else from which the
 * redacted value could be recovered.
 */
import { canonicalJson } from '../../formats/json';
import { RUN_CODE } from '../conversation/call';
import { isBlocking, isChange } from '../conversation/decision';
import type { CallState, Mask, Message, Reply, ToolMessage } from '../conversation/message';
import { Tree } from '../conversation/tree';
import { applyMask, strictestMasks, withStrictestMasks } from './export-masks';
import { hasChangedHandoff, withoutCallArguments } from './masks';

/** Where redactions happened in a conversation. The sets hold the ids of calls. */
interface Redactions {
  tree: Tree;
  masks: Map<string, Mask>;
  /** Calls whose arguments an input policy masked after the call had run with the originals. */
  maskedAfterRunning: Set<string>;
  /** Calls whose arguments still hold a value that was redacted later in the call. */
  argumentsStillLeak: Set<string>;
  /** Calls whose own arguments or result a policy redacted. */
  redactedWhileRunning: Set<string>;
}

/** Returns the messages of a conversation, on all branches, as they may be exported. */
export function redactMessages(messages: readonly Message[]): Message[] {
  const redactions = findRedactions(messages);
  // A policy that redacted the passages which the model saw has not seen the rest of the document.
  const withheld =
    redactions.masks.size > 0
      ? new Set(
          messages.flatMap(
            (message) => (message.role === 'assistant' && message.retrieval?.withheld) || [],
          ),
        )
      : undefined;
  return messages.map((original) => {
    const message = withheld ? withoutUnjudgedText(original, withheld) : original;
    const mask = redactions.masks.get(message.id);
    const cleaned = removeIndirectCopies(message, redactions);
    return withStrictestMasks(mask ? applyMask(cleaned, mask) : cleaned, redactions.masks);
  });
}

function withoutUnjudgedText(message: Message, withheld: ReadonlySet<string>): Message {
  if (message.role === 'assistant' && message.retrieval)
    return { ...message, retrieval: { ...message.retrieval, passages: [] } };
  if (message.role !== 'user' || !message.attachments) return message;
  const attachments = message.attachments.map((file) =>
    'text' in file && withheld.has(file.name) ? { ...file, text: '' } : file,
  );
  return { ...message, attachments };
}

function findRedactions(messages: readonly Message[]): Redactions {
  const tree = new Tree(messages);
  const masks = strictestMasks(tree);
  const results = messages.filter((message) => message.role === 'tool');
  const callIdsWhere = (test: (result: ToolMessage) => boolean): Set<string> =>
    new Set(results.flatMap((result) => (test(result) && result.callId) || []));

  const maskedCalls = messages.flatMap((message) => {
    const original = (message.role === 'assistant' && message.calls) || [];
    return (masks.get(message.id)?.calls ?? []).filter(
      (call, index) => canonicalJson(call) !== canonicalJson(original[index]),
    );
  });
  const revealsRedactedValue = (result: ToolMessage): boolean =>
    // A handoff is judged after its call has been stored with the original arguments.
    hasChangedHandoff(result) ||
    // A script contains the arguments of the calls that it makes.
    (result.name === RUN_CODE && hasRedactedSubCall(result)) ||
    // A second handoff in the same reply fails without being judged, and may carry the same value.
    (!!result.failure && precedingResults(tree, result).some(hasChangedHandoff));
  return {
    tree,
    masks,
    maskedAfterRunning: new Set(maskedCalls.map(({ id }) => id)),
    argumentsStillLeak: callIdsWhere(revealsRedactedValue),
    redactedWhileRunning: callIdsWhere(wasRedacted),
  };
}

/** Removes the parts of a message that no policy judged, but that may repeat a redacted value. */
function removeIndirectCopies(message: Message, redactions: Redactions): Message {
  if (message.role === 'tool') return cleanResult(message, redactions);
  return message.role === 'assistant' ? cleanReply(message, redactions) : message;
}

function cleanResult(result: ToolMessage, redactions: Redactions): ToolMessage {
  if (isMasked(result, redactions)) return withoutDetails(result);
  // A value that was redacted from a sub-call came from somewhere: it may be in the recording or the console.
  if (redactions.argumentsStillLeak.has(result.callId ?? '') || hasRedactedSubCall(result))
    return { ...withoutDetails(result), handoff: result.handoff };
  // A tool may have passed the value that was removed from its result to a sub-call.
  if (result.acts && hasAlteredResult(result))
    return { ...result, acts: result.acts.map((subCall) => ({ ...subCall, arguments: {} })) };
  return result;
}

function cleanReply(original: Reply, redactions: Redactions): Reply {
  const { tree, argumentsStillLeak, redactedWhileRunning } = redactions;
  const { greeting, ...reply } = withoutCallArguments(original, argumentsStillLeak);
  // The text or the thinking of a reply with written calls holds those calls, with their original arguments.
  const textRevealsCall =
    original.written &&
    original.calls?.some(({ id }) => argumentsStillLeak.has(id) || redactedWhileRunning.has(id));
  // A greeting's template can quote the handoff that it follows.
  const greetingRevealsHandoff =
    greeting &&
    precedingResults(tree, original).some(
      (result) => result.handoff && isMasked(result, redactions),
    );
  return {
    ...reply,
    ...(greetingRevealsHandoff ? { sealed: true } : greeting && { greeting }),
    ...(textRevealsCall && { content: '', thinking: undefined, sealed: true }),
  };
}

/** Whether a result, or the call that it answers, has a mask. */
function isMasked(
  { id, callId = '' }: ToolMessage,
  { masks, maskedAfterRunning }: Redactions,
): boolean {
  return masks.has(id) || maskedAfterRunning.has(callId);
}

function wasRedacted({ decisions = [] }: CallState): boolean {
  return decisions.some((decision) => decision.action === 'redact' && isChange(decision));
}

function hasAlteredResult({ decisions = [] }: CallState): boolean {
  return decisions.some(
    (decision) => decision.point === 'tool_result' && (isChange(decision) || isBlocking(decision)),
  );
}

function hasRedactedSubCall({ acts = [] }: ToolMessage): boolean {
  return acts.some(wasRedacted);
}

/** The unbroken run of tool messages that comes just before a message. */
function precedingResults(tree: Tree, message: Message): ToolMessage[] {
  const results: ToolMessage[] = [];
  let previous = tree.get(message.parent);
  while (previous?.role === 'tool') {
    results.push(previous);
    previous = tree.get(previous.parent);
  }
  return results;
}

/** Keeps a call's result and its handoff's route. Drops the console, the sub-calls, the earlier arguments, the images and the recording. */
function withoutDetails(message: ToolMessage): ToolMessage {
  const { logs, acts, original, conversions, tape, resultFiles, handoff, ...result } = message;
  if (!handoff) return { ...result, sealed: true };
  const { summary, context, message: farewell, greeting, ...route } = handoff;
  return { ...result, sealed: true, handoff: route };
}
