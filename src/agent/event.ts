import type { Decision } from './guard';
import { isWork, type Call, type Ending, type Message } from './message';
import type { Reply, Sent, ToolMessage } from './message';
import type { Usage } from './model';
import { failureContent, type Conversion, type Outcome } from './toolbox';

/** What happened, without the time. `id` names the one message that it creates or changes. */
export type Happening = { id: string } & (
  | {
      type: 'step-start';
      parent: string | null;
      model: string;
      simulated: boolean;
      structured: boolean;
    }
  | { type: 'sent'; sent: Sent }
  | { type: 'text' | 'thinking'; text: string }
  /** The model wrote something, which an output policy has yet to judge. */
  | { type: 'held' }
  | { type: 'step-end'; usage?: Usage }
  | { type: 'calls'; calls: Call[]; written: boolean }
  | { type: 'call-start'; parent: string; call: Call }
  | { type: 'converted'; conversions: Conversion[] }
  | { type: 'judged'; decisions: Decision[] }
  | { type: 'call-end'; outcome: Outcome }
  | { type: 'turn-end'; ending: Ending }
);

/** All that the loop reports. Events are plain JSON, and everything else is a fold over them. */
export type TurnEvent = Happening & { at: number };

/** Whether the event is one of the many that arrive with each token. */
export function isDelta({ type }: TurnEvent): boolean {
  return type === 'text' || type === 'thinking' || type === 'held';
}

/** The message that the event names, as it is after the event. */
export function applyEvent(message: Message | undefined, event: TurnEvent): Message {
  if (event.type === 'step-start' || event.type === 'call-start') {
    const { id, parent, at } = event;
    const node = { id, parent, createdAt: at, content: '', running: true } as const;
    return event.type === 'call-start'
      ? { ...node, role: 'tool', callId: event.call.id, name: event.call.name }
      : {
          ...node,
          role: 'assistant',
          model: event.model,
          ...(event.simulated && { simulated: true }),
          ...(event.structured && { structured: true }),
        };
  }
  if (!message || !isWork(message)) throw new Error(`No message for the event ${event.type}.`);
  if (event.type === 'turn-end') return { ...message, ending: event.ending };
  if (event.type === 'judged') {
    const matched = event.decisions.filter(({ match }) => match !== undefined);
    if (matched.length === 0) return message;
    return { ...message, decisions: [...(message.decisions ?? []), ...matched] };
  }
  const elapsed = event.at - (message.createdAt ?? event.at);
  return message.role === 'assistant'
    ? applyToReply(message, event, elapsed)
    : applyToResult(message, event, elapsed);
}

function applyToReply(reply: Reply, event: Happening, elapsed: number): Reply {
  const firstTokenMs = reply.firstTokenMs ?? elapsed;
  switch (event.type) {
    case 'sent':
      return { ...reply, sent: event.sent };
    case 'held':
      return { ...reply, firstTokenMs };
    case 'text':
      return { ...reply, firstTokenMs, content: reply.content + event.text };
    case 'thinking': {
      const thinking = (reply.thinking ?? '') + event.text;
      return { ...reply, firstTokenMs, thinking, thinkingMs: elapsed - firstTokenMs };
    }
    case 'step-end': {
      const { running, ...rest } = reply;
      return { ...rest, durationMs: elapsed, ...(event.usage && { usage: event.usage }) };
    }
    case 'calls': {
      // Written calls that the user chose to run take up a turn that had ended.
      const { ending, ...rest } = reply;
      return { ...rest, calls: event.calls, ...(event.written && { written: true }) };
    }
    default:
      throw new Error(`A reply cannot take the event ${event.type}.`);
  }
}

function applyToResult(result: ToolMessage, event: Happening, elapsed: number): ToolMessage {
  switch (event.type) {
    case 'converted':
      return { ...result, conversions: event.conversions };
    case 'call-end':
      return { ...withOutcome(result, event.outcome), durationMs: elapsed };
    default:
      throw new Error(`A tool message cannot take the event ${event.type}.`);
  }
}

function withOutcome({ running, ...result }: ToolMessage, outcome: Outcome): ToolMessage {
  return {
    ...result,
    ...(outcome.ok
      ? { content: outcome.content }
      : { content: failureContent(outcome.failure), failure: outcome.failure }),
    ...(outcome.logs?.length && { logs: outcome.logs }),
  };
}

/** Closes a message whose turn died with its tab. Any other message comes back as it is. */
export function interrupt(message: Message): Message {
  if (!isWork(message) || !message.running) return message;
  const ending = { kind: 'interrupted' } as const;
  if (message.role === 'assistant') {
    const { running, ...reply } = message;
    return { ...reply, ending };
  }
  const failure = {
    kind: 'stopped',
    message: 'The call was interrupted. It may or may not have had its effect.',
  } as const;
  return { ...withOutcome(message, { ok: false, failure }), ending };
}
