import type { Call, Message } from '../../agent';

/** A message, with what its component needs to know about the neighbouring messages. */
export interface MessageLayout {
  message: Message;
  /** For a tool's message, the call that it answers. */
  call?: Call;
  /**
   * Whether the message's first row shares a box with the previous message, and its last row with
   * the next.
   */
  joinsAbove: boolean;
  joinsBelow: boolean;
  /** Whether this is the first of a series of simulated replies. */
  startsSimulation: boolean;
  /** Whether this reply is the first of its turn by an agent, or follows a handoff. */
  namesAgent: boolean;
  /** Set on a turn's last message: the turn's replies and results, and the id of the user's message. */
  turn?: { messages: Message[]; prompt: string | null };
}

const isReplyOrResult = (message: Message | undefined): boolean =>
  (message?.role === 'assistant' && !message.summary) || message?.role === 'tool';

/** A reply ends with a row if it has thinking or decisions, and no text under them. */
function endsWithRow(message: Message | undefined): boolean {
  if (message?.role !== 'assistant') return message?.role === 'tool' && !message.handoff;
  return !message.content.trim() && !!(message.thinking?.trim() || message.decisions);
}

/** Lays out the messages of `path` from index `from` up to, but not including, `to`. */
export function layOutMessages(
  path: readonly Message[],
  from: number,
  to: number,
): MessageLayout[] {
  return path.slice(from, to).map((message, offset) => {
    const index = from + offset;
    const before = path[index - 1];
    const after = path[index + 1];
    let start = index;
    while (isReplyOrResult(path[start - 1]) && isReplyOrResult(message)) start--;
    const earlier = path.slice(start, index);
    const lastReply = earlier.findLast((other) => other.role === 'assistant');
    const callId = message.role === 'tool' ? message.callId : undefined;
    return {
      message,
      call: lastReply?.calls?.find(({ id }) => id === callId),
      joinsAbove: message.role === 'tool' && endsWithRow(before),
      joinsBelow: after?.role === 'tool' && endsWithRow(message),
      startsSimulation:
        message.role === 'assistant' && !!message.simulated && !lastReply?.simulated,
      namesAgent:
        message.role === 'assistant' && !!message.agent && message.agent !== lastReply?.agent,
      turn:
        isReplyOrResult(message) && !isReplyOrResult(after)
          ? { messages: [...earlier, message], prompt: path[start - 1]?.id ?? null }
          : undefined,
    };
  });
}
