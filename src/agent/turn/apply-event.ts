import { withDecisions } from '../conversation/decision';
import { isGenerated, type Message, type Reply } from '../conversation/message';
import { applyToCall, interruptCall } from './apply-to-call';
import type { TurnEvent } from './event';

/** Returns the message `event.id` as it is after the event. `message` is absent for an event that creates it. */
export function applyEvent(message: Message | undefined, event: TurnEvent): Message {
  if (event.type === 'step-start') return startReply(event);
  if (event.type === 'call-start') {
    const { id, parent, at: createdAt, call } = event;
    const started = { id, parent, createdAt, content: '', running: true } as const;
    return { ...started, role: 'tool', callId: call.id, name: call.name };
  }
  if (!message || !isGenerated(message)) throw new Error(`No message for the event ${event.type}.`);
  if (event.type === 'turn-end') return { ...message, ending: event.ending };
  return message.role === 'tool' ? applyToCall(message, event) : applyToReply(message, event);
}

function startReply(event: TurnEvent & { type: 'step-start' }): Reply {
  return {
    id: event.id,
    parent: event.parent,
    createdAt: event.at,
    content: '',
    running: true,
    role: 'assistant',
    model: event.model,
    ...(event.agent && { agent: event.agent }),
    ...(event.greeting && { greeting: event.greeting }),
    ...(event.setup && { setup: event.setup }),
    ...(event.retrieval && { retrieval: event.retrieval }),
    ...(event.isSummary && { summary: {} }),
    ...(event.simulated && { simulated: true }),
    ...(event.structured && { structured: true }),
  };
}

function applyToReply(reply: Reply, event: TurnEvent): Reply {
  const elapsedMs = event.at - (reply.createdAt ?? event.at);
  const firstTokenMs = reply.firstTokenMs ?? elapsedMs;
  switch (event.type) {
    case 'judged':
      return {
        ...withDecisions(reply, event.decisions),
        ...(event.masks && { masks: event.masks }),
      };
    case 'request':
      return { ...reply, sent: event.size };
    case 'held':
      return { ...reply, firstTokenMs };
    case 'text':
      return { ...reply, firstTokenMs, content: reply.content + event.text };
    case 'thinking': {
      const thinking = (reply.thinking ?? '') + event.text;
      return { ...reply, firstTokenMs, thinking, thinkingMs: elapsedMs - firstTokenMs };
    }
    case 'rewrite': {
      const { thinking, thinkingMs, ...rest } = reply;
      return {
        ...rest,
        content: event.text,
        ...(event.thinking && { thinking: event.thinking }),
        ...(event.retried && { retried: event.retried }),
      };
    }
    case 'summarized':
      return { ...reply, summary: { through: event.through } };
    case 'response-end':
      return reply;
    case 'step-end': {
      const { running, ...rest } = reply;
      return { ...rest, durationMs: elapsedMs, ...(event.usage && { usage: event.usage }) };
    }
    case 'calls': {
      // A reply with written calls has ended its turn. Running the calls continues that turn.
      const { ending, ...rest } = reply;
      return { ...rest, calls: event.calls, ...(event.written && { written: true }) };
    }
    case 'arguments-shown': {
      const calls = reply.calls?.map((call) =>
        call.id === event.callId ? { ...call, arguments: event.arguments } : call,
      );
      return { ...reply, calls };
    }
    default:
      throw new Error(`A reply cannot take the event ${event.type}.`);
  }
}

/** Ends a message that was still running when its tab closed. Any other message is returned unchanged. */
export function markInterrupted(message: Message): Message {
  if (!isGenerated(message) || !message.running) return message;
  const ending = { kind: 'interrupted' } as const;
  if (message.role === 'tool') return { ...interruptCall(message), ending };
  const { running, ...reply } = message;
  return { ...reply, ending };
}
