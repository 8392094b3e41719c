/** Turns what a client says of the conversation into a branch. None of it is trusted to have been judged. */
import {
  CallCounters,
  checkMessageSize,
  failureContent,
  hashToCallId,
  newId,
  screenInput,
  screenReply,
  screenResult,
  SYSTEM_PROMPT_ID,
  type Call,
  type Guard,
  type GuardContext,
  type Message,
  type Outcome,
  type ToolMessage,
} from '../agent';
import { isJsonObject, parseJson, valueAt } from '../formats/json';
import { findActiveAgent } from '../workbench/library/agents';
import type { Library } from '../workbench/library/library';
import { prepareAgents } from '../workbench/turn/ready-agents';
import type { Runtime } from '../workbench/turn/runtime';
import { createStepGuard } from '../workbench/turn/step-config';
import { isOwnTool } from './client-tools';
import type { Continuations } from './continuation';
import { ApiError, badRequest, type ClientCall, type ClientMessage } from './protocol';
import type { ServedModel } from './served-models';

/** A message, and for a client's result also its call. `isOwn` means that the message came from a continuation. */
interface Claim {
  message: Message;
  call?: Call;
  isOwn?: boolean;
}

export interface History {
  /** The client's opening system messages. Some servers take only one, so they join the agent's prompt. */
  system: string;
  branch: Message[];
}

export async function readHistory(
  runtime: Runtime,
  served: ServedModel,
  messages: readonly ClientMessage[],
  { continuations, signal }: { continuations: Continuations; signal: AbortSignal },
): Promise<History> {
  const claims = listClaims(messages, (id, userMessage) =>
    continuations.open(id, [served.name, userMessage]),
  );
  const screened = await screenClaims(runtime, served, claims, signal);
  if (!screened.some(({ role }) => role === 'user'))
    throw new ApiError(400, 'content_filter', "A policy denied every one of the user's messages.");
  const start = screened.findIndex(({ role }) => role !== 'system');
  const branch = screened
    .slice(start)
    .map((message, index, all) => ({ ...message, parent: all[index - 1]?.id ?? null }));
  return {
    system: screened
      .slice(0, start)
      .map(({ content }) => content)
      .join('\n\n'),
    branch,
  };
}

function listClaims(
  messages: readonly ClientMessage[],
  openSteps: (callId: string, userMessage: string) => Message[] | undefined,
): Claim[] {
  const lastUser = messages.findLastIndex(({ role }) => role === 'user');
  const lastRole = messages.findLast(({ role }) => role !== 'system')?.role;
  if (lastUser < 0 || lastRole === 'assistant')
    throw badRequest(
      "The messages must include one from the user, and end with the user's message or a tool's result.",
    );
  const claims: Claim[] = [];
  let unanswered: { given: ClientCall; call: Call }[] = [];
  let userMessage = '';

  for (const [index, given] of messages.entries()) {
    const size = checkMessageSize(given.content);
    if (!size.ok) throw new ApiError(413, 'request_too_large', size.message);
    const base = { id: newId(), parent: null, content: given.content };
    if (given.role === 'assistant') {
      // Steps that a client sends twice count once, so that no two messages share an id.
      const steps = openSteps(given.calls[0]?.id ?? '', userMessage)?.filter(
        ({ id }) => !claims.some(({ message }) => message.id === id),
      );
      // An earlier turn is whole without its steps. This turn would run their tools again.
      if (!steps && index > lastUser)
        throw badRequest(
          `messages.${index}: This server cannot read the id of the call. Send the ids and the user's message back unchanged, and give all servers the same PADDOCK_STATE_KEY.`,
        );
      unanswered = given.calls.map((one) => ({
        given: one,
        call: { ...one, id: hashToCallId(newId()) },
      }));
      const calls = unanswered.map(({ call }) => call);
      claims.push(...(steps ?? []).map((message) => ({ message, isOwn: true })), {
        message: { ...base, role: 'assistant', ...(calls.length > 0 && { calls }) },
      });
    } else if (given.role === 'tool') {
      const position = unanswered.findIndex(({ given: { id, name } }) =>
        given.callId && id ? id === given.callId : name === (given.name ?? name),
      );
      const [answered] = position < 0 ? [] : unanswered.splice(position, 1);
      if (!answered)
        throw badRequest(
          `messages.${index}: This result belongs to no call of the reply before it.`,
        );
      claims.push({
        message: { ...base, role: 'tool', callId: answered.call.id },
        call: answered.call,
      });
    } else {
      if (given.role === 'user') [userMessage, unanswered] = [given.content, []];
      claims.push({
        message: {
          ...base,
          role: given.role,
          ...(given.images?.length && { attachments: given.images }),
        },
      });
    }
  }
  return claims;
}

async function screenClaims(
  runtime: Runtime,
  { settings }: ServedModel,
  claims: readonly Claim[],
  signal: AbortSignal,
): Promise<Message[]> {
  // The turn itself judges the input after the last reply or system message.
  const lastEarlier = claims.findLastIndex(
    ({ message: { role } }) => role === 'assistant' || role === 'system',
  );
  if (lastEarlier < 0) return claims.map(({ message }) => message);

  const [first, ...others] = prepareAgents(runtime, { settings }).agents;
  const chatId = newId();
  const counters = new CallCounters();
  const screened: Message[] = [];
  let active = first;
  let guard: Guard | undefined;

  for (const [index, { message, call, isOwn }] of claims.entries()) {
    if (message.role === 'user' && index > lastEarlier) {
      screened.push(message);
      continue;
    }
    guard ??= createStepGuard(runtime, active.policies, chatId, active.agent?.name);
    const context: GuardContext = { facts: counters.facts, signal, ask: runtime.ask };
    const system: Message = {
      id: SYSTEM_PROMPT_ID,
      parent: null,
      role: 'system',
      content: active.agent?.prompt ?? '',
    };
    let passed: Message | undefined = message;
    if (call)
      passed = toResult(
        message,
        call,
        await screenResult(guard, context, call, toOutcome(message.content)),
        runtime.library,
      );
    if (passed.role === 'assistant')
      passed = isOwn ? passed : await screenReply(guard, context, passed);
    else if (index <= lastEarlier) passed = await screenInput(guard, context, system, passed);
    if (!passed) continue;
    screened.push(passed);
    counters.addMessage(passed);
    if (passed.role !== 'tool' || !passed.handoff) continue;
    active = findActiveAgent([first, ...others], screened, ({ agent }) => agent?.name);
    guard = undefined;
  }
  return screened;
}

/** JSON is judged as JSON, so that an escape sequence cannot hide text from a pattern. */
const toOutcome = (content: string): Outcome => ({
  ok: true,
  content,
  ...(/^\s*[[{]/.test(content) && { json: true }),
});

function toResult(
  { id, content: given }: Message,
  call: Call,
  outcome: Outcome,
  library: Library,
): ToolMessage {
  const content = outcome.ok ? outcome.content : failureContent(outcome.failure);
  // The APIs have no field for a failure. Clients commonly send `{"error": …}`.
  const error = valueAt(parseJson(given), ['error']);
  const hasError = isJsonObject(error) || (typeof error === 'string' && error !== '');
  const failure = outcome.ok
    ? hasError && ({ kind: 'error', message: content } as const)
    : outcome.failure;
  return {
    id,
    parent: null,
    role: 'tool',
    callId: call.id,
    // Without the name, the result does not count in `metadata.tools_succeeded`.
    ...(!isOwnTool(library, call.name) && { name: call.name }),
    content,
    outside: true,
    resultSource: 'outside',
    ...(failure && { failure }),
  };
}
