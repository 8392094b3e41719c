import type { Ending, Message } from '../../../agent';
import { explainEnding } from '../../../workbench/turn/endings';

const MAX_SPOKEN_LENGTH = 600;

/** Builds the text that a screen reader says when a turn ends. */
export function buildAnnouncement(last: Message, ending: Ending): string {
  const explanation = explainEnding(last, ending);
  if (explanation !== undefined) return explanation;
  const { content } = last;
  return content.length > MAX_SPOKEN_LENGTH
    ? `A long reply begins: ${content.slice(0, MAX_SPOKEN_LENGTH)}`
    : content;
}
