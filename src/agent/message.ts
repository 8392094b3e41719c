import type { Decision, Point } from './guard';
import type { JsonObject } from './json';
import type { ModelFailure, Usage } from './model';
import type { Conversion, Failure, LogLine } from './toolbox';

/** A call as a model asks for it. */
export interface Intent {
  name: string;
  arguments: JsonObject;
}

export interface Call extends Intent {
  /** Unique along a branch, whatever ids the server gave. */
  id: string;
}

/** Why a turn ended. It stands on the turn's last message. */
export type Ending =
  | { kind: 'answered' | 'empty' | 'length' | 'stopped' | 'interrupted' }
  | { kind: 'denied'; point: Exclude<Point, 'tool_call'> }
  | { kind: 'written-calls'; calls: Intent[] }
  | { kind: 'step-limit'; limit: number }
  | { kind: 'repeat-limit'; limit: number; name: string }
  | { kind: 'failed'; failure: ModelFailure };

interface Node {
  id: string;
  parent: string | null;
  content: string;
  /** Milliseconds since 1970. Imported messages may have none. */
  createdAt?: number;
}

/** What a message gains by being made in a turn. */
interface Work extends Node {
  running?: true;
  durationMs?: number;
  /** The policies that had something to say, in the order that they were asked. */
  decisions?: Decision[];
  ending?: Ending;
}

export interface UserMessage extends Node {
  role: 'user';
}

export interface SystemMessage extends Node {
  role: 'system';
}

/** One step: a request to the model, and what came of it. */
export interface Reply extends Work {
  role: 'assistant';
  model?: string;
  simulated?: true;
  thinking?: string;
  calls?: Call[];
  /** The calls were read out of `content`, where the model had written them as text. */
  written?: true;
  firstTokenMs?: number;
  thinkingMs?: number;
  usage?: Usage;
}

/** One call's result. `content` is the whole of it, even where the model was shown less. */
export interface ToolMessage extends Work {
  role: 'tool';
  callId?: string;
  name?: string;
  conversions?: Conversion[];
  failure?: Failure;
  logs?: LogLine[];
}

/** An immutable node of a conversation's tree. It is stored and exported in this same shape. */
export type Message = UserMessage | SystemMessage | Reply | ToolMessage;

export function isWork(message: Message): message is Reply | ToolMessage {
  return message.role === 'assistant' || message.role === 'tool';
}

export function endingOf(message: Message | undefined): Ending | undefined {
  return message && isWork(message) ? message.ending : undefined;
}
