import { applyToCall, interruptCall } from './act';
import { withDecisions, type Decision } from './guard';
import type { JsonObject } from './json';
import { isWork, type Call, type Ending, type Message } from './message';
import type { Intent, Mask, Reply, Sent } from './message';
import type { Chunk, ModelRequest, Usage } from './model';
import type { Answered, Question } from './question';
import type { Setup } from './setup';
import type { Taped } from './tape';
import type { Conversion, Outcome } from './toolbox';

/**
 * What happened, without the time. `id` names the one message that it creates or changes, and
 * `act` the part of that message's call, if it is not about the call itself.
 */
export type Happening = { id: string; act?: string } & (
  | {
      type: 'step-start';
      parent: string | null;
      model: string;
      simulated: boolean;
      structured: boolean;
      agent?: string;
      greeting?: string;
      setup?: Setup;
    }
  | { type: 'sent'; sent: Sent; request: ModelRequest }
  /** The request is over. Its reply may have yet to be judged. */
  | ({ type: 'heard' } & Receipt)
  | { type: 'text' | 'thinking'; text: string }
  /** The model wrote something, which an output policy has yet to judge. */
  | { type: 'held' }
  | { type: 'step-end'; usage?: Usage }
  | { type: 'calls'; calls: Call[]; written: boolean }
  | { type: 'call-start'; parent: string; call: Call }
  | { type: 'act-start'; within?: string; call: Intent; host: boolean }
  | { type: 'asked'; question: Question }
  | Answered
  | { type: 'converted'; conversions: Conversion[] }
  /** The arguments of an act, or of a reply's call, as the policies and the user left them. */
  | { type: 'arguments'; arguments: JsonObject; callId?: string }
  | { type: 'changed'; original: JsonObject }
  /** `spentMs` has the time that each decision took. */
  | { type: 'judged'; decisions: Decision[]; spentMs?: number[]; tool?: string; masks?: Mask[] }
  /** With `held`, the outcome is blank until it is `released`, which it may never be. */
  | ({ type: 'call-end'; outcome: Outcome; held?: true } & Taped)
  | { type: 'released'; outcome: Outcome }
  | { type: 'turn-end'; ending: Ending }
);

/** How a request to the model went. It has no `last` chunk if it was stopped. */
export interface Receipt {
  chunks: number;
  firstChunkAt?: number;
  last?: Extract<Chunk, { type: 'done' | 'failed' }>;
}

/** All that the loop reports. Events are plain JSON, and everything else is a fold over them. */
export type TurnEvent = Happening & { at: number };

/** Whether the event is one of the many that come with each token. */
export function isToken({ type }: TurnEvent): boolean {
  return type === 'text' || type === 'thinking' || type === 'held';
}

/** Whether the turn may go on before the event is stored. */
export function isDelta(event: TurnEvent): boolean {
  return isToken(event) || event.type === 'heard' || (!!event.act && event.type !== 'asked');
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
          ...(event.agent && { agent: event.agent }),
          ...(event.greeting && { greeting: event.greeting }),
          ...(event.setup && { setup: event.setup }),
          ...(event.simulated && { simulated: true }),
          ...(event.structured && { structured: true }),
        };
  }
  if (!message || !isWork(message)) throw new Error(`No message for the event ${event.type}.`);
  if (event.type === 'turn-end') return { ...message, ending: event.ending };
  if (message.role === 'tool') return applyToCall(message, event);
  return applyToReply(message, event, event.at - (message.createdAt ?? event.at));
}

function applyToReply(reply: Reply, event: Happening, elapsed: number): Reply {
  const firstTokenMs = reply.firstTokenMs ?? elapsed;
  switch (event.type) {
    case 'judged':
      return {
        ...withDecisions(reply, event.decisions),
        ...(event.masks && { masks: event.masks }),
      };
    case 'arguments': {
      const { callId, arguments: args } = event;
      return {
        ...reply,
        calls: reply.calls?.map((call) =>
          call.id === callId ? { ...call, arguments: args } : call,
        ),
      };
    }
    case 'sent':
      return { ...reply, sent: event.sent };
    case 'heard':
      return reply;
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

/** Closes a message whose turn died with its tab. Any other message comes back as it is. */
export function interrupt(message: Message): Message {
  if (!isWork(message) || !message.running) return message;
  const ending = { kind: 'interrupted' } as const;
  if (message.role === 'assistant') {
    const { running, ...reply } = message;
    return { ...reply, ending };
  }
  return { ...interruptCall(message), ending };
}
