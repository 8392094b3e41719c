import type { JsonObject } from '../../formats/json';
import type { Taped } from '../call/recorder';
import {
  isGenerated,
  type Call,
  type Ending,
  type Mask,
  type Message,
  type PromptSize,
  type Reply,
  type ToolCallRequest,
} from '../conversation/message';
import type { Setup } from '../conversation/setup';
import { applyToCall, interruptCall } from './apply-to-call';
import { withDecisions, type Decision } from './guard';
import type { Chunk, ModelRequest, Usage } from './model';
import type { Answered, Question } from './question';
import type { Conversion, Outcome } from './toolbox';

/**
 * What happened, without the time. `id` names the one message that it creates or changes, and
 * `act` the part of that message's call, if it is not about the call itself.
 */
export type UntimedEvent = { id: string; subCall?: string } & (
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
  | { type: 'sent'; sent: PromptSize; request: ModelRequest }
  /** The request is over. Its reply may have yet to be judged. */
  | ({ type: 'heard' } & ResponseStats)
  | { type: 'text' | 'thinking'; text: string }
  /** The model wrote something, which an output policy has yet to judge. */
  | { type: 'held' }
  | { type: 'step-end'; usage?: Usage }
  | { type: 'calls'; calls: Call[]; written: boolean }
  | { type: 'call-start'; parent: string; call: Call }
  | { type: 'act-start'; within?: string; call: ToolCallRequest; host: boolean }
  | { type: 'asked'; question: Question }
  | Answered
  | { type: 'converted'; conversions: Conversion[] }
  /** The arguments of an act, or of a reply's call, as the policies and the user left them. */
  | { type: 'arguments'; arguments: JsonObject; callId?: string }
  | { type: 'changed'; original: JsonObject }
  /** `spentMs` has the time that each decision took. */
  | { type: 'judged'; decisions: Decision[]; durationsMs?: number[]; tool?: string; masks?: Mask[] }
  /** With `held`, the outcome is blank until it is `released`, which it may never be. */
  | ({ type: 'call-end'; outcome: Outcome; held?: true } & Taped)
  | { type: 'released'; outcome: Outcome }
  | { type: 'turn-end'; ending: Ending }
);

/** How a request to the model went. It has no `last` chunk if it was stopped. */
export interface ResponseStats {
  chunks: number;
  firstChunkAt?: number;
  last?: Extract<Chunk, { type: 'done' | 'failed' }>;
}

/** All that the loop reports. Events are plain JSON, and everything else is a fold over them. */
export type TurnEvent = UntimedEvent & { at: number };

/** Whether the event is one of the many that come with each token. */
export function isTokenEvent({ type }: TurnEvent): boolean {
  return type === 'text' || type === 'thinking' || type === 'held';
}

/** Whether the turn may go on before the event is stored. */
export function canBeSavedLater(event: TurnEvent): boolean {
  return (
    isTokenEvent(event) || event.type === 'heard' || (!!event.subCall && event.type !== 'asked')
  );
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
  if (!message || !isGenerated(message)) throw new Error(`No message for the event ${event.type}.`);
  if (event.type === 'turn-end') return { ...message, ending: event.ending };
  if (message.role === 'tool') return applyToCall(message, event);
  return applyToReply(message, event, event.at - (message.createdAt ?? event.at));
}

function applyToReply(reply: Reply, event: UntimedEvent, elapsed: number): Reply {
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
export function markInterrupted(message: Message): Message {
  if (!isGenerated(message) || !message.running) return message;
  const ending = { kind: 'interrupted' } as const;
  if (message.role === 'assistant') {
    const { running, ...reply } = message;
    return { ...reply, ending };
  }
  return { ...interruptCall(message), ending };
}
