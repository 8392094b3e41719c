import type { Call, Mask } from '../agent';
import type { Json, JsonObject } from '../formats/json';
import { replaceMatches } from './change';
import type { AppliedRedaction } from './engine';
import { findSourceMessage, listContextMessages } from './messages';
import type { PatternCache } from './patterns';

/**
 * Builds the masks that make redactions of input last. A rule on `messages.-1` sees a message only
 * once, so without a mask the original would be sent at the next step. Patterns are also applied to
 * the model's earlier calls and thinking, which are sent although they appear in no context.
 */
export function buildMasks(
  appliedRedactions: readonly AppliedRedaction[],
  patterns: PatternCache,
): Mask[] {
  const masks = new Map<string, Mask>();
  for (const { before, after, redactions } of appliedRedactions) {
    const contentsAfter = new Map(
      listContextMessages(after).map((entry) => [findSourceMessage(entry), entry.content]),
    );
    const scrub = (value: Json): Json =>
      redactions.reduce(
        (current, redaction) =>
          redaction.strategy === 'replace' ? replaceMatches(current, redaction, patterns) : current,
        value,
      );

    for (const entry of listContextMessages(before)) {
      const message = findSourceMessage(entry);
      if (!message) continue;
      const { id } = message;
      const untransformed = masks.get(id)?.content ?? message.content;
      const contentAfter = contentsAfter.get(message);
      // An earlier transformation holds for this request alone, and so is kept out of the mask.
      const kept = contentAfter === entry.content ? untransformed : contentAfter;
      const content =
        kept !== untransformed && contentAfter === scrub(entry.content)
          ? (scrub(untransformed) as string)
          : kept;
      const { thinking = '', calls = [] } =
        message.role === 'assistant' ? { ...message, ...masks.get(id) } : {};
      const scrubbed = calls.map((call): Call => ({
        ...call,
        arguments: scrub(call.arguments) as JsonObject,
      }));
      const callsAreUnchanged = scrubbed.every(
        (call, index) => call.arguments === calls[index]?.arguments,
      );
      if (contentAfter !== entry.content || !callsAreUnchanged || scrub(thinking) !== thinking)
        masks.set(id, { id, content, ...(calls.length > 0 && { calls: scrubbed }) });
    }
  }
  return [...masks.values()];
}
