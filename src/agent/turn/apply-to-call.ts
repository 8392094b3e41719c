import type { Json, JsonObject } from '../../formats/json';
import type { CallState, SubCall, ToolMessage } from '../conversation/message';
import type { TurnEvent } from './event';
import { withDecisions } from './guard';
import { failureContent, type Failure, type Outcome } from './toolbox';

/** A call may make a thousand others, so of their arguments and results only the start is kept. */
const KEPT_LENGTH = 4000;

const clip = (text: string): string =>
  text.length > KEPT_LENGTH
    ? `${text.slice(0, KEPT_LENGTH)}… [${text.length} characters in all]`
    : text;

function clipValue(value: Json): Json {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > KEPT_LENGTH ? clip(text) : value;
}

function clipArguments(args: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(args).map(([key, value]) => [key, clipValue(value)]));
}

/** A tool's message after an event about its call, or about something done within that. */
export function applyToCall(message: ToolMessage, event: TurnEvent): ToolMessage {
  const { acts = [] } = message;
  if (!event.subCall) return applyToState(message, event);
  if (event.type !== 'act-start') {
    const changed = (act: SubCall): SubCall => ({ ...act, content: clip(act.content) });
    return {
      ...message,
      acts: acts.map((act) => (act.id === event.subCall ? changed(applyToState(act, event)) : act)),
    };
  }
  const { subCall: id, within, host, call, at: createdAt } = event;
  const act: SubCall = {
    id,
    ...(within && { within }),
    ...(host && { host }),
    name: call.name,
    arguments: clipArguments(call.arguments),
    content: '',
    createdAt,
    running: true,
  };
  return { ...message, acts: [...acts, act] };
}

function applyToState<State extends CallState>(state: State, event: TurnEvent): State {
  switch (event.type) {
    case 'sent':
    case 'heard':
      return state;
    case 'converted':
      return { ...state, conversions: event.conversions };
    case 'arguments':
      return { ...state, arguments: clipArguments(event.arguments) };
    case 'changed':
      return { ...state, original: event.original };
    case 'released': {
      const { held, ...rest } = state;
      return withOutcome(rest as State, event.outcome);
    }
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
    default:
      throw new Error(`A call cannot take the event ${event.type}.`);
  }
}

function withOutcome<State extends CallState>(
  { running, waiting, ...state }: State,
  outcome: Outcome,
): State {
  return {
    ...state,
    ...(outcome.ok
      ? { content: outcome.content }
      : { content: failureContent(outcome.failure), failure: outcome.failure }),
    ...(outcome.logs?.length && { logs: outcome.logs }),
    ...(outcome.outside && { outside: true }),
    ...(outcome.handoff && { handoff: outcome.handoff }),
  } as State;
}

const INTERRUPTED: Failure = {
  kind: 'stopped',
  message: 'The call was interrupted. It may or may not have had its effect.',
};

export function interruptCall(message: ToolMessage): ToolMessage {
  const close = <State extends CallState>(state: State): State =>
    state.running ? withOutcome(state, { ok: false, failure: INTERRUPTED }) : state;
  return { ...close(message), ...(message.acts && { acts: message.acts.map(close) }) };
}
