import type { JsonObject } from '../../formats/json';
import type { Handoff } from '../call/handoff';
import type { Taped } from '../call/recorder';
import type { Decision } from '../turn/guard';
import type { ModelFailure, Usage } from '../turn/model';
import type { Answer } from '../turn/question';
import type { Conversion, Failure, LogLine } from '../turn/toolbox';
import type { Setup } from './setup';

/** A call as a model asks for it. */
export interface ToolCallRequest {
  name: string;
  arguments: JsonObject;
}

export interface Call extends ToolCallRequest {
  /** Unique along a branch, whatever ids the server gave. */
  id: string;
}

/** Why a turn ended. It stands on the turn's last message. */
export type Ending =
  | { kind: 'answered' | 'empty' | 'length' | 'stopped' | 'interrupted' }
  | { kind: 'denied'; point: 'input' | 'output' }
  | { kind: 'written-calls'; calls: ToolCallRequest[] }
  /** The reply is not in the format that was asked for. */
  | { kind: 'malformed'; faults: string[] }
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

export const IMAGE_TYPES = ['image/png', 'image/jpeg'] as const;
export const MAX_ATTACHMENT_BYTES = 20_000_000;

/** A text file, or an image in base64. */
export type Attachment =
  | { name: string; text: string }
  | { name: string; mediaType: (typeof IMAGE_TYPES)[number]; data: string };

export interface UserMessage extends Node {
  role: 'user';
  attachments?: Attachment[];
  /** It asks for a malformed reply to be mended. */
  repair?: true;
  /** It interrupted the turn before it, of whose replies only so many characters had been spoken. */
  heard?: number;
  /** For the first message: the greeting that it answers. */
  greeted?: { agent: string; text: string };
}

/** How much of its branch a step sent. */
export interface PromptSize {
  /** Its tokens as first guessed, to be held against the server's count. */
  estimate: number;
  /** The length of the context, where that was known. */
  window?: number;
  /** The number of oldest turns that did not fit, and the id of the message after them. */
  leftOut?: number;
  firstKept?: string;
}

/**
 * What the model is shown of an earlier message, from some step on. Without `content` the message
 * was removed, or `denied`.
 */
export interface Mask {
  id: string;
  content?: string;
  calls?: Call[];
  denied?: true;
}

export interface SystemMessage extends Node {
  role: 'system';
}

/** One step: a request to the model, and what came of it. */
export interface Reply extends Work {
  role: 'assistant';
  /** Absent for the default agent. */
  agent?: string;
  /** What that agent said on taking over. It is a template's text, and the model is only told of it. */
  greeting?: string;
  /** On the first step of a turn. */
  setup?: Setup;
  /** In an export: its text or greeting is not as it was, because it may have held something redacted. */
  sealed?: true;
  model?: string;
  simulated?: true;
  /** It was asked for as JSON. */
  structured?: true;
  sent?: PromptSize;
  masks?: Mask[];
  thinking?: string;
  calls?: Call[];
  /** The calls were read out of `content`, where the model had written them as text. */
  written?: true;
  firstTokenMs?: number;
  thinkingMs?: number;
  usage?: Usage;
}

/** What has become of a call so far. */
export interface CallState extends Omit<Work, 'id' | 'parent' | 'ending'> {
  /** It waits for the user, and nothing of it runs. */
  waiting?: true;
  approvals?: { title: string; choice: Answer['choice']; edited?: true }[];
  conversions?: Conversion[];
  /** The arguments as the model sent them, where a policy or the user changed them. */
  original?: JsonObject;
  /** Its result came from a server. */
  outside?: true;
  /** What came of it is not on record, unless the call that it is part of passes the policies unchanged. */
  held?: true;
  failure?: Failure;
  logs?: LogLine[];
}

/** Something that a call did while it ran: a call to another tool, or to the host. */
export interface SubCall extends CallState, ToolCallRequest {
  id: string;
  /** The id of the act that it is part of, if any. */
  within?: string;
  host?: true;
}

/** One call's result. `content` is the whole of it, even where the model was shown less. */
export interface ToolMessage extends Work, CallState, Taped {
  role: 'tool';
  callId?: string;
  name?: string;
  /** In the order that they began. */
  acts?: SubCall[];
  handoff?: Handoff;
}

/** An immutable node of a conversation's tree. It is stored and exported in this same shape. */
export type Message = UserMessage | SystemMessage | Reply | ToolMessage;

export function isGenerated(message: Message): message is Reply | ToolMessage {
  return message.role === 'assistant' || message.role === 'tool';
}

export function endingOf(message: Message | undefined): Ending | undefined {
  return message && isGenerated(message) ? message.ending : undefined;
}

/** Whether a call, or something within it, waits for the user. */
export function isWaiting({ waiting, acts = [] }: Pick<ToolMessage, 'waiting' | 'acts'>): boolean {
  return !!waiting || acts.some((act) => act.waiting);
}
