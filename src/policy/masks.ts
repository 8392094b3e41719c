import type { Json, JsonObject } from '../agent/json';
import type { Call, Mask, Message } from '../agent/message';
import { replaceIn } from './change';
import { Matcher } from './condition';
import type { Redacting } from './engine';
import { entriesIn, entryOf, sourceOf } from './messages';
import type { Patterns } from './patterns';
import { testsIn, type Rule } from './policy';

/**
 * What redactions of input must leave behind. A rule on `messages.-1` sees a message once, and
 * without a mask the original would be sent at the next step. A pattern is also applied to the
 * model's earlier calls and thinking, which are sent although they are in no context.
 */
export function masksFor(redactings: readonly Redacting[], patterns: Patterns): Mask[] {
  const masks = new Map<string, Mask>();
  for (const { before, after, redactions } of redactings) {
    const left = new Map(entriesIn(after).map((entry) => [sourceOf(entry), entry.content]));
    const scrub = (value: Json): Json =>
      redactions.reduce(
        (rest, one) => (one.strategy === 'replace' ? replaceIn(rest, one, patterns) : rest),
        value,
      );

    for (const entry of entriesIn(before)) {
      const message = sourceOf(entry);
      // The system prompt is a setting, and may be another at the next step.
      if (!message || message.id === 'system') continue;
      const { id } = message;
      const content = left.get(message);
      const { thinking = '', calls = [] } =
        message.role === 'assistant' ? { ...message, ...masks.get(id) } : {};
      const scrubbed = calls.map((call): Call => ({
        ...call,
        arguments: scrub(call.arguments) as JsonObject,
      }));
      const isSame = scrubbed.every((call, index) => call.arguments === calls[index]?.arguments);
      if (content !== entry.content || !isSame || scrub(thinking) !== thinking)
        masks.set(id, { id, content, ...(calls.length > 0 && { calls: scrubbed }) });
    }
  }
  return [...masks.values()];
}

/** The messages that a rule denies each on its own, wherever they stand. They would block every later turn. */
export function deniedAlone(
  { condition }: Rule,
  messages: readonly Message[],
  context: JsonObject,
  patterns: Patterns,
): Mask[] {
  const matches = (alone: Message[]): boolean =>
    !!new Matcher({ ...context, messages: alone.map(entryOf) }, patterns).match(condition);
  if (testsIn(condition).some(({ field }) => /^messages\.(?!\*)/.test(field)) || matches([]))
    return [];
  return messages
    .filter((message) => message.id !== 'system' && matches([message]))
    .map(({ id }) => ({ id, denied: true }));
}
