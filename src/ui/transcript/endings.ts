import type { Ending, Message } from '../../agent';
import { explainEnding } from '../../workbench/turn/endings';

const SPOKEN_LENGTH = 600;

/** What a screen reader says when a turn ends. */
export function announcementOf(last: Message, ending: Ending): string {
  const { content } = last;
  return (
    explainEnding(last, ending) ??
    (content.length > SPOKEN_LENGTH
      ? `A long reply begins: ${content.slice(0, SPOKEN_LENGTH)}`
      : content)
  );
}

/** What the model is told when the user asks it to mend a malformed reply. */
export function repairPromptFor(faults: readonly string[]): string {
  return `Your reply does not fit the required format:\n${faults.map((fault) => `- ${fault}`).join('\n')}\nReply again with the corrected JSON only.`;
}
