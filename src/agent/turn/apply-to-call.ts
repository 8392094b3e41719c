import { parseJson } from '../../formats/json';
import { clipArguments, clipText, isClipped } from '../conversation/clip';
import { withDecisions } from '../conversation/decision';
import type { CallState, SubCall, ToolMessage } from '../conversation/message';
import { failureContent, refuse, type Outcome, type ResultFile } from '../conversation/outcome';
import type { TurnEvent } from './event';

/** Returns a tool's message as it is after an event about its direct call or one of its sub-calls. */
export function applyToCall(message: ToolMessage, event: TurnEvent): ToolMessage {
  const { subCall: id } = event;
  if (!id) return applyToState(message, event);
  const { acts: subCalls = [] } = message;
  if (event.type === 'sub-call-start')
    return { ...message, acts: [...subCalls, startSubCall(id, event)] };
  return {
    ...message,
    acts: subCalls.map((subCall) => (subCall.id === id ? applyToSubCall(subCall, event) : subCall)),
  };
}

function startSubCall(id: string, event: TurnEvent & { type: 'sub-call-start' }): SubCall {
  const { within, host, call, at: createdAt } = event;
  return {
    id,
    ...(within && { within }),
    ...(host && { host }),
    name: call.name,
    arguments: clipArguments(call.arguments),
    content: '',
    createdAt,
    running: true,
  };
}

function applyToSubCall(subCall: SubCall, event: TurnEvent): SubCall {
  const changed = applyToState(subCall, event);
  return isClipped(changed.content) ? changed : { ...changed, content: clipText(changed.content) };
}

function applyToState<State extends CallState>(state: State, event: TurnEvent): State {
  switch (event.type) {
    // The requests of `host.model` appear in the trace, and not in the message.
    case 'request':
    case 'response-end':
      return state;
    case 'arguments-converted':
      return { ...state, conversions: event.conversions };
    case 'arguments-shown':
      return { ...state, arguments: clipArguments(event.arguments) };
    case 'arguments-changed':
      return { ...state, original: event.original };
    case 'sources-found':
      return { ...state, argumentSources: event.sources, ...(event.remote && { remote: true }) };
    case 'handoff-sources-found':
      return { ...state, handoffSources: event.sources };
    case 'progress':
      return { ...state, progress: event.progress };
    case 'judged':
      return withDecisions(state, event.decisions);
    case 'asked':
      return { ...state, waiting: true };
    case 'answered': {
      const { waiting, ...rest } = state;
      const approvals = event.answer && [
        ...(state.approvals ?? []),
        { title: event.title, choice: event.answer.choice, ...(event.edited && { edited: true }) },
      ];
      return { ...rest, ...(approvals && { approvals }) } as State;
    }
    case 'call-end':
      return {
        ...withOutcome(state, event.outcome),
        ...(event.held && { held: true }),
        ...(event.tape && { tape: event.tape }),
        ...(event.sealed && { sealed: true }),
        durationMs: event.at - (state.createdAt ?? event.at),
      };
    case 'released': {
      const { held, ...rest } = state;
      return withOutcome(rest as State, event.outcome);
    }
    default:
      throw new Error(`A call cannot take the event ${event.type}.`);
  }
}

function withOutcome<State extends CallState>(
  { running, waiting, progress, ...state }: State,
  outcome: Outcome,
): State {
  // A string such as `"42"` is marked, so that it is not later taken for the JSON value 42.
  const isText = outcome.ok && !outcome.json && parseJson(outcome.content) !== undefined;
  return {
    ...state,
    ...(outcome.ok
      ? { content: outcome.content }
      : { content: failureContent(outcome.failure), failure: outcome.failure }),
    ...(isText && { isText }),
    ...(outcome.ok && outcome.files && { resultFiles: outcome.files.map(toStoredFile) }),
    ...(outcome.logs?.length && { logs: outcome.logs }),
    ...(outcome.outside && { outside: true }),
    ...(outcome.resultSource && { resultSource: outcome.resultSource }),
    ...(outcome.handoff && { handoff: outcome.handoff }),
  } as State;
}

/** The formats that every browser shows. SVG is left out, because it is a document that can be very slow to draw. */
const SHOWN_IMAGE = /^image\/(png|jpeg|gif|webp)$/;

function toStoredFile({
  data,
  ...file
}: ResultFile): NonNullable<ToolMessage['resultFiles']>[number] {
  return SHOWN_IMAGE.test(file.mediaType) ? { ...file, data } : file;
}

/** The outcome that a finished call's state was made from, without its console. */
export function storedOutcome({ content, failure, isText, outside }: CallState): Outcome {
  if (failure) return { ok: false, failure, outside };
  const isJson = !isText && parseJson(content) !== undefined;
  return { ok: true, content, outside, ...(isJson && { json: true }) };
}

const INTERRUPTED = refuse(
  'stopped',
  'The call was interrupted. It may or may not have had its effect.',
);

/** Fails a call, and each of its sub-calls, that is still running. */
export function interruptCall(message: ToolMessage): ToolMessage {
  const interrupt = <State extends CallState>(state: State): State =>
    state.running ? withOutcome(state, INTERRUPTED) : state;
  return { ...interrupt(message), ...(message.acts && { acts: message.acts.map(interrupt) }) };
}
