import type { Call, Mask } from '../agent';
import type { Json, JsonObject } from '../formats/json';
import { replaceMatches } from './change';
import type { AppliedRedaction } from './engine';
import { findSourceMessage, listContextMessages } from './messages';
import type { PatternCache } from './patterns';

/**
 * What redactions of input must leave behind. A rule on `messages.-1` sees a message once, and
 * without a mask the original would be sent at the next step. A pattern is also applied to the
 * model's earlier calls and thinking, which are sent although they are in no context.
 */
export function buildMasks(
  redactings: readonly AppliedRedaction[],
  patterns: PatternCache,
): Mask[] {
  const masks = new Map<string, Mask>();
  for (const { before, after, redactions } of redactings) {
    const left = new Map(
      listContextMessages(after).map((entry) => [findSourceMessage(entry), entry.content]),
    );
    const scrub = (value: Json): Json =>
      redactions.reduce(
        (rest, one) => (one.strategy === 'replace' ? replaceMatches(rest, one, patterns) : rest),
        value,
      );

    for (const entry of listContextMessages(before)) {
      const message = findSourceMessage(entry);
      if (!message) continue;
      const { id } = message;
      const untransformed = masks.get(id)?.content ?? message.content;
      const now = left.get(message);
      // An earlier transformation holds for this request alone, and so is kept out of the mask.
      const kept = now === entry.content ? untransformed : now;
      const content =
        kept !== untransformed && now === scrub(entry.content)
          ? (scrub(untransformed) as string)
          : kept;
      const { thinking = '', calls = [] } =
        message.role === 'assistant' ? { ...message, ...masks.get(id) } : {};
      const scrubbed = calls.map((call): Call => ({
        ...call,
        arguments: scrub(call.arguments) as JsonObject,
      }));
      const isSame = scrubbed.every((call, index) => call.arguments === calls[index]?.arguments);
      if (now !== entry.content || !isSame || scrub(thinking) !== thinking)
        masks.set(id, { id, content, ...(calls.length > 0 && { calls: scrubbed }) });
    }
  }
  return [...masks.values()];
}
