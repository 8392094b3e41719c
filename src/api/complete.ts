/** Answers one chat request with one turn. */
import {
  endingOf,
  findDenial,
  hasImage,
  isGenerated,
  newId,
  sumUsage,
  type Message,
  type ModelFailure,
} from '../agent';
import { hasCapability } from '../models/server/model-info';
import { explainEndingInFull } from '../workbench/turn/endings';
import { MemoryChat, type ChatOptions } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import { addClientTools } from './client-tools';
import { listOwnSteps, type Continuations } from './continuation';
import { readHistory } from './history';
import { ApiError, badRequest, type ChatRequest, type Completion, type Delta } from './protocol';
import { createReplyText } from './reply-text';
import { findServedModel, type ServedModel } from './served-models';

/** What every request is answered with. Nothing in it is changed by a request, except which models are known to need guided calls. */
export interface Service {
  runtime: Runtime;
  models: readonly ServedModel[];
  chatOptions: Pick<ChatOptions, 'calls' | 'tracing' | 'replayable'>;
  continuations: Continuations;
  /** Is given each finished turn, with the runtime that it ran in. The response does not wait for it. */
  onTurn?: (chat: MemoryChat, runtime: Runtime) => void;
}

const FAILURES: Partial<Record<ModelFailure['kind'], [status: number, code: string]>> = {
  context: [400, 'context_length_exceeded'],
  'bad-schema': [400, 'invalid_request'],
  'no-thinking': [400, 'invalid_request'],
  'no-tools': [400, 'invalid_request'],
  busy: [429, 'rate_limit_exceeded'],
};

/** Throws an `ApiError` if the request is not valid, or if the turn gives no reply. */
export async function complete(
  service: Service,
  request: ChatRequest,
  signal: AbortSignal,
  send: (delta: Delta) => void,
): Promise<Completion> {
  const startedAt = performance.now();
  const served = findServedModel(service.models, request.model);
  // Ollama's clients send no messages to have a model loaded.
  if (request.messages.length === 0)
    return { reason: 'stop', calls: [], promptTokens: 0, replyTokens: 0, durationMs: 0 };
  const { runtime, calls } = addClientTools(service.runtime, request.tools);
  const { system, branch } = await readHistory(service.runtime, served, request.messages, {
    ...service,
    signal,
  });
  if (branch.some(hasImage) && !hasCapability(served.model, 'vision'))
    throw badRequest(`${served.name} answers with ${served.model.name}, which cannot see images.`);

  const chat = new MemoryChat(runtime, {
    ...service.chatOptions,
    settings: {
      ...served.settings,
      ...request.settings,
      system: [served.settings.system, system].filter(Boolean).join('\n\n'),
    },
    history: withDocuments(branch, runtime),
    hasClientCalls: () => calls.length > 0,
  });
  const observe = createReplyText(
    {
      waitsForSteps: !request.isStreamed,
      mayTakeTextBack: chat.mayTakeTextBack,
      onlyLastStep: !!request.settings.format,
      includesThinking: !!request.settings.think,
    },
    send,
  );
  await chat.answer(signal, observe);
  service.onTurn?.(chat, runtime);

  const added = chat.messages.slice(branch.length);
  const completion = {
    ...readEnding(added),
    ...sumUsage(added.filter((message) => message.role === 'assistant')),
    durationMs: performance.now() - startedAt,
  };
  if (completion.reason !== 'calls') return { ...completion, calls: [] };

  const steps = listOwnSteps(
    added,
    ({ name, failure }) => !failure && calls.some((call) => call.name === name),
  );
  const userMessage = request.messages.findLast(({ role }) => role === 'user')?.content ?? '';
  const withIds = calls.slice(0, request.wantsOneCall ? 1 : undefined).map((call, index) => ({
    ...call,
    id:
      index === 0 && steps.length > 0
        ? service.continuations.seal(steps, [served.name, userMessage])
        : `call_${newId()}`,
  }));
  return { ...completion, calls: withIds };
}

/** The documents of `--document` go with the first of the user's messages. */
function withDocuments(branch: Message[], { attachments = [] }: Runtime): Message[] {
  const index = branch.findIndex(({ role }) => role === 'user');
  const first = branch[index];
  if (first?.role !== 'user' || attachments.length === 0) return branch;
  return branch.with(index, {
    ...first,
    attachments: [...attachments, ...(first.attachments ?? [])],
  });
}

function readEnding(added: readonly Message[]): Pick<Completion, 'reason' | 'refusal'> {
  const last = added.at(-1) as Message;
  const ending = endingOf(last) ?? { kind: 'stopped' };
  function fail(
    status: number,
    code: string,
    message = explainEndingInFull(last, ending) ?? '',
  ): never {
    const hasRunTools = added.some(({ role }) => role === 'tool');
    throw Object.assign(new ApiError(status, code, message), { hasRunTools });
  }
  switch (ending.kind) {
    case 'answered':
    case 'empty':
    case 'written-calls':
      return { reason: 'stop' };
    case 'length':
      return { reason: 'length' };
    case 'client-calls':
      return { reason: 'calls' };
    case 'denied': {
      // A policy's own reason is left out, because it may quote the text that was denied.
      const policy = findDenial(isGenerated(last) ? last.decisions : [])?.policy;
      return { reason: 'stop', refusal: `The policy ${policy} denied the ${ending.point}.` };
    }
    case 'malformed':
    case 'step-limit':
    case 'repeat-limit':
      return fail(422, ending.kind.replace('-', '_'));
    case 'failed':
      return fail(...(FAILURES[ending.failure.kind] ?? [502, 'model_failed']));
    case 'stopped':
    case 'interrupted':
      return fail(503, 'shutting_down', 'The server is shutting down.');
  }
}
