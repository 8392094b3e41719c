import type { Message } from '../conversation/message';

export const INTERRUPTION_MARK = '[The user interrupted here.]';

/**
 * In voice mode, the model must know only what the user heard before interrupting. Returns that
 * text, by id, for each reply that was not spoken to its end. The reply that was interrupted ends
 * with `INTERRUPTION_MARK`, and the later replies of its turn are empty.
 */
export function findSpokenTexts(branch: readonly Message[]): Map<string, string> {
  const spokenTexts = new Map<string, string>();
  let replies: Message[] = [];
  for (const message of branch) {
    if (message.role === 'assistant' && message.content) replies.push(message);
    if (message.role !== 'user') continue;
    for (const [id, text] of cutReplies(replies, message.heard ?? Infinity))
      spokenTexts.set(id, text);
    replies = [];
  }
  return spokenTexts;
}

function cutReplies(replies: readonly Message[], spokenLength: number): [string, string][] {
  let remaining = spokenLength;
  for (const [index, { id, content }] of replies.entries()) {
    if (remaining <= content.length) {
      const spoken = `${content.slice(0, remaining).trimEnd()} ${INTERRUPTION_MARK}`.trimStart();
      const unspoken = replies.slice(index + 1).map((reply): [string, string] => [reply.id, '']);
      return [[id, spoken], ...unspoken];
    }
    remaining -= content.length;
  }
  return [];
}
