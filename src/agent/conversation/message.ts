import type { JsonObject } from '../../formats/json';
import type { Call, Conversion, ToolCallRequest } from './call';
import type { Decision } from './decision';
import type { Handoff } from './handoff';
import type { Failure, LogLine, Progress, ResultFile } from './outcome';
import type { RecordingFields } from './recording';
import type { ModelFailure, Usage } from './response';
import type { Retrieval } from './retrieval';
import type { Setup } from './setup';
import type { ArgumentSources, ResultSource } from './source';

/**
 * An immutable node of a conversation's tree. Messages are stored and exported in this same shape,
 * so the names of their fields are part of the file format and cannot change.
 */
export type Message = UserMessage | SystemMessage | Reply | ToolMessage;

interface BaseMessage {
  id: string;
  /** The id of the previous message on the branch, or `null` for a first message. */
  parent: string | null;
  content: string;
  /** Milliseconds since 1970. Imported messages may have none. */
  createdAt?: number;
}

/** The fields of a message that a turn generated. */
interface GeneratedMessage extends BaseMessage {
  running?: true;
  durationMs?: number;
  /** The decisions of the policies that applied, in the order that the policies were asked. */
  decisions?: Decision[];
  /** Only on the last message of a turn. */
  ending?: Ending;
}

/** Why a turn ended. */
export type Ending =
  | { kind: 'answered' }
  /** The reply had neither text nor calls. */
  | { kind: 'empty' }
  /** The reply was cut off at a length limit. */
  | { kind: 'length' }
  /** The user pressed Stop. */
  | { kind: 'stopped' }
  /** The tab was closed or reloaded during the turn. */
  | { kind: 'interrupted' }
  | { kind: 'denied'; point: 'input' | 'output' }
  /** The model wrote calls as text, and they wait for the user's permission to run. */
  | { kind: 'written-calls'; calls: ToolCallRequest[] }
  /** The last step called tools that a client of `paddock api` runs. The client's next request continues the turn. */
  | { kind: 'client-calls' }
  /** The reply is not in the format that was asked for. `faults` says what is wrong with it. */
  | { kind: 'malformed'; faults: string[] }
  | { kind: 'step-limit'; limit: number }
  | { kind: 'repeat-limit'; limit: number; name: string }
  | { kind: 'failed'; failure: ModelFailure };

export const IMAGE_TYPES = ['image/png', 'image/jpeg'] as const;
export const MAX_ATTACHMENT_BYTES = 20_000_000;

export const COLUMN_FORMATS = [
  'text',
  'number-point',
  'number-comma',
  'date-day-first',
  'date-month-first',
] as const;
export type ColumnFormat = (typeof COLUMN_FORMATS)[number];

/** A text file, the text of a document, or a table. */
export interface TextAttachment {
  name: string;
  /** A document's pages have `PAGE_BREAK` between them. A workbook's sheet is in JSON Lines. */
  text: string;
  /** Absent for a plain text file. */
  kind?: 'document' | 'table';
  /** Only for a table: where the user has overruled the way that Paddock reads it. */
  corrections?: {
    /** Counted from 1. With 0, the table has no header. */
    headerRow?: number;
    formats?: { column: string; format: ColumnFormat }[];
    /** No row is set aside as a total or a note. */
    keepsAllRows?: boolean;
  };
}

/** A text file, or an image in base64. */
export type Attachment =
  TextAttachment | { name: string; mediaType: (typeof IMAGE_TYPES)[number]; data: string };

export interface UserMessage extends BaseMessage {
  role: 'user';
  attachments?: Attachment[];
  /** The message asks the model to correct a malformed reply. */
  repair?: true;
  /** In voice mode, if the user interrupted the previous turn: how many characters of its replies had been spoken. */
  heard?: number;
  /** Only on a first message: the agent's greeting that the user was answering. */
  greeted?: { agent: string; text: string };
  /** Only in a prompt: the content is a summary, and not the user's own words. */
  isSummary?: true;
  /** Only in a prompt: passages of documents stand before the user's words. */
  hasPassages?: true;
}

export interface SystemMessage extends BaseMessage {
  role: 'system';
}

/** The message of one step: one request to the model, and the model's reply. */
export interface Reply extends GeneratedMessage {
  role: 'assistant';
  /** The agent that answered. Absent for the default agent. */
  agent?: string;
  /** What the agent said on taking over. A template wrote the greeting, and the model did not. */
  greeting?: string;
  /** Only on the first step of a turn. */
  setup?: Setup;
  /** Only in an export: the text or the greeting was removed, because it could hold a redacted value. */
  sealed?: true;
  model?: string;
  /** The simulator wrote the reply, and no model did. */
  simulated?: true;
  /** The reply was requested as JSON. */
  structured?: true;
  /** The first attempt at this step was discarded for this reason, and the step was taken again with guided calls. */
  retried?: RetryReason;
  /**
   * The reply is a summary of the branch up to and including the message `through`. Without `through`,
   * the summary is unfinished or was refused. With `edited`, the user has rewritten it.
   */
  summary?: { through?: string; edited?: true };
  /** Only on the first step of a turn, and of an agent in it, if the chat has documents or tables. */
  retrieval?: Retrieval;
  sent?: PromptSize;
  /** The changes that input policies made to earlier messages at this step. */
  masks?: Mask[];
  thinking?: string;
  calls?: Call[];
  /** The calls were read out of `content`, where the model had written them as text. */
  written?: true;
  firstTokenMs?: number;
  thinkingMs?: number;
  usage?: Usage;
}

export const RETRY_REASONS = [
  'written-calls',
  'broken-call',
  'no-tools',
  'empty',
  'failed-calls',
  'ignored-result',
] as const;
export type RetryReason = (typeof RETRY_REASONS)[number];

/** How much of the branch a step sent to the model. */
export interface PromptSize {
  /** Paddock's estimate of the prompt's tokens. Later estimates are calibrated by comparing it with the server's count. */
  estimate: number;
  /** The size of the context window, if it was known. */
  window?: number;
  /** How many of the oldest turns were left out because they did not fit. */
  leftOut?: number;
  /** The id of the first message after the turns that were left out. */
  firstKept?: string;
  /** For each result that was shortened to fit, by the id of its message: the most characters that were sent. */
  shortened?: Record<string, number>;
  /** The tools that were offered, if they did not all fit. */
  tools?: string[];
}

/**
 * What the model is shown in place of an earlier message, at this step and every later one.
 * A mask without `content` removes the message from the prompt.
 */
export interface Mask {
  /** The id of the message that is masked. */
  id: string;
  content?: string;
  calls?: Call[];
  /** A policy denied the message, rather than redacting it. */
  denied?: true;
}

/** The message of one direct call. `content` is the whole result, even if the model was shown less. */
export interface ToolMessage extends GeneratedMessage, CallState, RecordingFields {
  role: 'tool';
  /** The id of the call in the preceding reply. */
  callId?: string;
  name?: string;
  /** The sub-calls at every depth, in the order that they started. */
  acts?: SubCall[];
  handoff?: Handoff;
  /** The result's images and files. Only an image keeps its data here. All of them are in the chat's folder. */
  resultFiles?: (Omit<ResultFile, 'data'> & { data?: string })[];
  /** Where the handoff's `reason` and `context` came from. */
  handoffSources?: ArgumentSources;
  /** Absent if the result counts as a local tool's. It is stored because an export may drop the sub-calls that show it. */
  resultSource?: ResultSource;
}

/** A call that a running tool made, to another tool or to a host function. */
export interface SubCall extends CallState, ToolCallRequest {
  id: string;
  /** The id of the sub-call that made this one. Absent if the direct call made it. */
  within?: string;
  /** A host function was called, and not a tool. */
  host?: true;
}

export type ApprovalChoice = 'once' | 'always' | 'deny';

/** The progress of a direct call or a sub-call. */
export interface CallState extends Omit<GeneratedMessage, 'id' | 'parent' | 'ending'> {
  /** The call is waiting for the user to answer a question. */
  waiting?: true;
  /** Only while the call runs. */
  progress?: Progress;
  approvals?: { title: string; choice: ApprovalChoice; edited?: true }[];
  conversions?: Conversion[];
  /** The arguments as the model sent them, if a policy or the user changed them. */
  original?: JsonObject;
  /** Where the arguments came from. Absent if there are none, or if they were never judged. */
  argumentSources?: ArgumentSources;
  /** The tool runs on an MCP server. */
  remote?: true;
  /** The result came from `host.fetch` or from an MCP server. */
  outside?: true;
  /** The tool returned a string, although `content` could be read as JSON. */
  isText?: true;
  /** The result is left blank, because policies have not passed the enclosing call's result unchanged. */
  held?: true;
  failure?: Failure;
  logs?: LogLine[];
}

export function isGenerated(message: Message): message is Reply | ToolMessage {
  return message.role === 'assistant' || message.role === 'tool';
}

export function endingOf(message: Message | undefined): Ending | undefined {
  return message && isGenerated(message) ? message.ending : undefined;
}

/** Whether a call, or one of its sub-calls, is waiting for the user. */
export function isWaiting({ waiting, acts = [] }: Pick<ToolMessage, 'waiting' | 'acts'>): boolean {
  return !!waiting || acts.some((subCall) => subCall.waiting);
}

export function isImage(attachment: Attachment): boolean {
  return !('text' in attachment);
}

export function hasImage(message: Message): message is UserMessage {
  return message.role === 'user' && !!message.attachments?.some(isImage);
}

/** The images of a result that a model can be given. */
export function listResultImages({ resultFiles = [] }: ToolMessage): Attachment[] {
  return resultFiles.flatMap(({ name, mediaType: given, data }) => {
    const mediaType = IMAGE_TYPES.find((type) => type === given);
    return mediaType && data ? { name, mediaType, data } : [];
  });
}

export function withoutImages(message: Message): Message {
  if (message.role === 'tool' && message.resultFiles) return { ...message, resultFiles: undefined };
  return hasImage(message)
    ? { ...message, attachments: message.attachments?.filter((file) => !isImage(file)) }
    : message;
}

/** The setups of the turns on a branch, oldest first. */
export function collectSetups(branch: readonly Message[]): Setup[] {
  return branch.flatMap((message) => (message.role === 'assistant' && message.setup) || []);
}

/** The handoffs on a branch, oldest first. */
export function collectHandoffs(branch: readonly Message[]): Handoff[] {
  return branch.flatMap((message) => (message.role === 'tool' && message.handoff) || []);
}
