import type { Call, Message } from '../../agent';

/** What drawing a message needs to know of its neighbours. */
export interface MessageLayout {
  message: Message;
  /** For a tool's message, the call that it answers. */
  call?: Call;
  /** Its first row shares a box with the message before it; its last with the one after it. */
  joinsAbove: boolean;
  joinsBelow: boolean;
  /** It is the first of a run of replies that a script wrote. */
  startsSimulation: boolean;
  /** It is the first reply of an agent in its turn. */
  namesAgent: boolean;
  /** For a turn's last message, all since the user's message, and that message's id. */
  turn?: { work: Message[]; prompt: string | null };
}

const isReplyOrResult = (message: Message | undefined): boolean =>
  message?.role === 'assistant' || message?.role === 'tool';

/** A reply ends with a row if it has thinking or decisions, and no text under them. */
function endsWithRow(message: Message | undefined): boolean {
  if (message?.role !== 'assistant') return message?.role === 'tool' && !message.handoff;
  return !message.content.trim() && !!(message.thinking?.trim() || message.decisions);
}

export function layOutMessages(
  path: readonly Message[],
  from: number,
  to: number,
): MessageLayout[] {
  return path.slice(from, to).map((message, offset) => {
    const index = from + offset;
    const [before, after] = [path[index - 1], path[index + 1]];
    let start = index;
    while (isReplyOrResult(path[start - 1]) && isReplyOrResult(message)) start--;
    const earlier = path.slice(start, index);
    const asker = earlier.findLast((other) => other.role === 'assistant');
    const callId = message.role === 'tool' ? message.callId : undefined;
    return {
      message,
      call: asker?.calls?.find(({ id }) => id === callId),
      joinsAbove: message.role === 'tool' && endsWithRow(before),
      joinsBelow: after?.role === 'tool' && endsWithRow(message),
      startsSimulation: message.role === 'assistant' && !!message.simulated && !asker?.simulated,
      namesAgent: message.role === 'assistant' && !!message.agent && message.agent !== asker?.agent,
      turn:
        isReplyOrResult(message) && !isReplyOrResult(after)
          ? { work: [...earlier, message], prompt: path[start - 1]?.id ?? null }
          : undefined,
    };
  });
}
