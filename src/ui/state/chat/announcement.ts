import type { Ending, Message } from '../../../agent';
import { explainEnding } from '../../../workbench/turn/endings';

const SPOKEN_LENGTH = 600;

/** What a screen reader says when a turn ends. */
export function buildAnnouncement(last: Message, ending: Ending): string {
  const { content } = last;
  return (
    explainEnding(last, ending) ??
    (content.length > SPOKEN_LENGTH
      ? `A long reply begins: ${content.slice(0, SPOKEN_LENGTH)}`
      : content)
  );
}
