import type { JsonObject } from '../../formats/json';
import type { Call, Conversion, ToolCallRequest } from '../conversation/call';
import type { Decision } from '../conversation/decision';
import type { Ending, Mask, PromptSize, RetryReason } from '../conversation/message';
import type { Outcome, Progress } from '../conversation/outcome';
import type { RecordingFields } from '../conversation/recording';
import type { Usage } from '../conversation/response';
import type { Retrieval } from '../conversation/retrieval';
import type { Setup } from '../conversation/setup';
import type { ArgumentSources } from '../conversation/source';
import type { FinalChunk, ModelRequest } from './model';
import type { Answer, Question } from './question';

/**
 * What the loop reports. An event is plain JSON. The transcript, the store and the traces are all
 * built by applying events in order.
 */
export type TurnEvent = UntimedEvent & { at: number };

/** An event before the loop has added the time. */
export type UntimedEvent = EventBody & {
  /** The id of the one message that the event creates or changes. */
  id: string;
  /** The id of a sub-call in that message, if the event is about a sub-call. */
  subCall?: string;
};

export type EventBody =
  | StepEvent
  | CallEvent
  /** Policies have judged something. `tool` is the tool concerned, if there is one. */
  | { type: 'judged'; decisions: Decision[]; durationsMs?: number[]; tool?: string; masks?: Mask[] }
  /** The last event of every turn. */
  | { type: 'turn-end'; ending: Ending };

type StepEvent =
  /** Creates a reply. */
  | {
      type: 'step-start';
      parent: string | null;
      model: string;
      simulated: boolean;
      structured: boolean;
      agent?: string;
      greeting?: string;
      setup?: Setup;
      retrieval?: Retrieval;
      isSummary?: boolean;
    }
  /** A request goes to the model. A step can make several: with guided calls, or when a prompt was refused as too long. */
  | { type: 'request'; size: PromptSize; request: ModelRequest }
  | { type: 'text' | 'thinking'; text: string }
  /** The model has written a token, which is held back until output policies have judged the reply. */
  | { type: 'held' }
  | ({ type: 'response-end' } & ResponseStats)
  /** Replaces what has been streamed so far. With `retried`, the step starts again with its fallback model. */
  | { type: 'rewrite'; text: string; thinking: string; retried?: RetryReason }
  /** The reply is accepted as the summary of the branch up to the message `through`. */
  | { type: 'summarized'; through: string }
  | { type: 'step-end'; usage?: Usage }
  /** The reply's calls are known. `written` means that they were read out of its text. */
  | { type: 'calls'; calls: Call[]; written: boolean };

type CallEvent =
  /** Creates a tool's message. */
  | { type: 'call-start'; parent: string; call: Call }
  /** `within` is the id of the sub-call that makes this sub-call, if the direct call does not. */
  | { type: 'sub-call-start'; within?: string; call: ToolCallRequest; host: boolean }
  | { type: 'arguments-converted'; conversions: Conversion[] }
  /** The arguments to show from now on, for a sub-call or for the call `callId` of a reply. */
  | { type: 'arguments-shown'; arguments: JsonObject; callId?: string }
  /** A policy or the user has changed a direct call's arguments from `original`. */
  | { type: 'arguments-changed'; original: JsonObject }
  /** What policies were told of a call: where its arguments came from, and whether its tool is on an MCP server. */
  | { type: 'sources-found'; sources: ArgumentSources; remote?: true }
  | { type: 'handoff-sources-found'; sources: ArgumentSources }
  | { type: 'progress'; progress: Progress }
  | { type: 'asked'; question: Question }
  /** There is no `answer` if the call ended before the user answered. */
  | { type: 'answered'; title: string; answer?: Answer; edited?: true }
  /** Ends a call or a sub-call. With `held`, the outcome is blank, and a `released` event may supply it later. */
  | ({ type: 'call-end'; outcome: Outcome; held?: true } & RecordingFields)
  | { type: 'released'; outcome: Outcome };

/** How the response to one request went. */
export interface ResponseStats {
  /** The number of chunks of text, thinking and calls. */
  chunks: number;
  firstChunkAt?: number;
  /** Absent if the user stopped the response. */
  last?: FinalChunk;
}

/** Whether the event is one of those that come with every token. */
export function isTokenEvent({ type }: TurnEvent): boolean {
  return type === 'text' || type === 'thinking' || type === 'held';
}

/** Whether the turn may continue before the event has been saved. */
export function canBeSavedLater(event: TurnEvent): boolean {
  const isSubCallProgress = !!event.subCall && event.type !== 'asked';
  const isDetail = ['response-end', 'sources-found', 'progress'].includes(event.type);
  return isTokenEvent(event) || isDetail || isSubCallProgress;
}
