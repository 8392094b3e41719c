/**
 * The agent's vocabulary. Code outside `agent/` imports from this file only.
 *
 * A turn runs from one user message to the final answer. It is made of steps, each of which is one
 * request to a `Model`. A step's reply may hold calls, which a `Toolbox` runs. A `Guard` judges the
 * input, the reply, each call and each result. `runTurn` reports all of this as events, and
 * `applyEvent` turns the events into the messages of a conversation. Start reading at `loop.ts`.
 *
 * - A host function is something that the sandbox lets a tool do, such as fetching a page.
 * - A grant is the user's permission for one tool to use one host function.
 * - A sub-call is a call that a running tool makes, to another tool or to a host function.
 * - A scenario is a set of agents. A handoff passes the conversation from one of them to another.
 * - A source says where an argument's value came from, such as the user's words or outside content.
 * - A recording holds what a call took from outside, so that a replay can run the call again.
 */

// Running a turn
export { runTurn } from './loop';
export { runCalls } from './call/run-calls';
export { DEFAULT_AGENT } from './turn/turn';
export type { CallHooks, HandoffRouter, StepConfig, StepContext, Turn } from './turn/turn';

// What a turn is given
export { untilStopped } from './turn/model';
export type { Chunk, FinalChunk, Model, ModelRequest } from './turn/model';
export {
  isHandoff,
  type CallScope,
  type CheckResult,
  type Toolbox,
  type ToolSpec,
} from './turn/toolbox';
export { judgedToolName } from './turn/guard';
export type { Guard, GuardContext, Subject, Verdict } from './turn/guard';
export { CallCounters, type Facts } from './turn/facts';
export {
  isApproved,
  type Answer,
  type Ask,
  type FormRequest,
  type Question,
} from './turn/question';
export { untilAborted } from './turn/until-aborted';
export type { CallRecorder } from './turn/call-recorder';

// What a turn reports
export { canBeSavedLater, isTokenEvent } from './turn/event';
export type { ResponseStats, TurnEvent } from './turn/event';
export { applyEvent, markInterrupted } from './turn/apply-event';
export { storedOutcome } from './turn/apply-to-call';

// Conversations and messages, as they are stored and exported
export {
  checkMessageSize,
  makeTitle,
  UNTITLED,
  type Conversation,
} from './conversation/conversation';
export { findSummary } from './conversation/summary';
export { RETRY_REASONS, type RetryReason } from './conversation/message';
export { Tree } from './conversation/tree';
export { newId } from './conversation/id';
export {
  collectHandoffs,
  COLUMN_FORMATS,
  collectSetups,
  endingOf,
  hasImage,
  IMAGE_TYPES,
  isGenerated,
  isImage,
  isWaiting,
  listResultImages,
  MAX_ATTACHMENT_BYTES,
  withoutImages,
} from './conversation/message';
export type {
  Attachment,
  CallState,
  ColumnFormat,
  Ending,
  Mask,
  Message,
  Reply,
  SubCall,
  SystemMessage,
  TextAttachment,
  ToolMessage,
  UserMessage,
} from './conversation/message';
export { limitOf, LIMITS, THINK_LEVELS } from './conversation/settings';
export type { Limit, ReplyFormat, Settings, Think } from './conversation/settings';
export {
  MODEL_FAILURES,
  sumUsage,
  tokensPerSecond,
  type ModelFailure,
  type Usage,
} from './conversation/response';
export { collectVersions, DEFINITION_KINDS, nameFromVersion } from './conversation/setup';
export type { DefinitionKind, Setup, Versions } from './conversation/setup';

// Calls and their outcomes
export {
  QUERY_SQL,
  READ_DOCUMENT,
  READ_RESULT,
  SEARCH_DOCUMENTS,
  RUN_CODE,
  type Call,
  type Conversion,
  type ToolCallRequest,
} from './conversation/call';
export { FAILURE_KINDS, failureContent, refuse, STOPPED } from './conversation/outcome';
export type { Failure, Outcome, Progress, Refusal, ResultFile } from './conversation/outcome';
export type { Handoff } from './conversation/handoff';
export {
  DIRECT_CALL_KEY,
  type CallRecording,
  type RecordingFields,
} from './conversation/recording';
export { isClipped, SUB_CALL_TEXT_LENGTH } from './conversation/clip';
export { isRepeatRefusal } from './call/repeats';

// Policies' decisions, and the subjects that policies judge
export {
  ACTIONS,
  ALTERING_ACTIONS,
  findDenial,
  isBlocking,
  isChange,
  POINTS,
  USER_ANSWER,
} from './conversation/decision';
export type { Action, Decision, Point } from './conversation/decision';
export { resultSubject } from './call/judge-result';
export { handoffSubject } from './call/handoff';

// Where the values of arguments come from
export { SOURCES } from './conversation/source';
export type { ArgumentSource, ArgumentSources, Source } from './conversation/source';
export { SourceFinder } from './sources/finder';
export { listParts, listSpellings } from './sources/match';

// Documents
export { PAGE_BREAK, type DocumentPassage, type Retrieval } from './conversation/retrieval';
export { findOwnWords, withRetrieval } from './step/documents';

// Prompts
export { buildPrompt, unansweredMessages } from './step/prompt';
export {
  calibrateEstimate,
  estimateTokens,
  findCalibration,
  sumTokens,
  type TokenEstimate,
} from './step/token-estimate';
export { smallestWindowFor } from './step/context-window';
export { isShortened, shortenResult } from './step/shorten';
export { hashToCallId } from './call/call-ids';
export { findSummaryEnd } from './step/summary';
export { findSpokenTexts, INTERRUPTION_MARK } from './step/interruption';

// Redaction
export { maskReply, SYSTEM_PROMPT_ID } from './redaction/masks';
export { RawResponseHold } from './redaction/raw-response-hold';
export { screenInput, screenReply, screenResult } from './call/screen';
export { redactMessages } from './redaction/export';
export { redactConversation } from './redaction/export-conversation';
