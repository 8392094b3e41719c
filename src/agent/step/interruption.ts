import type { Message } from '../conversation/message';

export const INTERRUPTION_MARK = '[The user interrupted here.]';

/** For each reply that was cut short or never spoken, by its id, the text that was. The first of a turn ends with the mark. */
export function findSpokenTexts(path: readonly Message[]): Map<string, string> {
  const heard = new Map<string, string>();
  let replies: Message[] = [];
  for (const message of path) {
    if (message.role === 'assistant') replies.push(message);
    if (message.role !== 'user') continue;
    let left = message.heard ?? Infinity;
    for (const { id, content } of replies.filter(({ content }) => content)) {
      if (left <= content.length)
        heard.set(
          id,
          left < 0 ? '' : `${content.slice(0, left).trimEnd()} ${INTERRUPTION_MARK}`.trimStart(),
        );
      left = left <= content.length ? -1 : left - content.length;
    }
    replies = [];
  }
  return heard;
}
