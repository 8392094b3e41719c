import {
  applyEvent,
  CallCounters,
  newId,
  runCalls,
  SourceFinder,
  type Message,
  type Model,
  type Settings,
  type StepContext,
  type ToolCallRequest,
  type ToolMessage,
} from '../../agent';
import { listTexts } from '../../formats/whole-value';
import { toAuditRecords } from '../../policy/audit';
import type { BlobStore } from '../../tools/blob-store';
import type { InstalledTool } from '../../tools/environment';
import { createToolbox } from '../../tools/run/toolbox';
import { enabledPolicies, type ChatSwitches } from '../library/library';
import { createTableAccess } from './folder-tables';
import { checkReplyFormat } from './reply-format';
import type { Runtime } from './runtime';
import { createFailingModel, createStepGuard } from './step-config';

export interface TryToolOptions {
  /** The chat whose policies apply. */
  chat: ChatSwitches & { id: string };
  /** The tool to try, and the tools that it may call. */
  tools: readonly InstalledTool[];
  files: BlobStore;
  signal: AbortSignal;
  /** Needed only by a tool that uses `host.model`. */
  model?: Model;
  settings?: Settings;
  /** Another program's model wrote the arguments, so they do not count as the user's words. */
  isFromModel?: boolean;
  /** Without these, "Always allow" lasts only for this call. */
  waivers?: StepContext['waivers'];
}

const NO_MODEL = createFailingModel(
  { name: 'none', simulated: false },
  { kind: 'unreachable', message: 'There is no model to ask.' },
);

/** `runCalls` reports a call's arguments on the reply that made the call, and a trial has no real reply. */
const PLACEHOLDER_REPLY = { id: 'no reply', content: '' };

/** Makes one call outside a turn, through the same checks and policies as a model's call, and returns its message. */
export async function tryTool(
  runtime: Runtime,
  call: ToolCallRequest,
  {
    chat,
    tools,
    files,
    signal,
    model = NO_MODEL,
    settings = {},
    isFromModel,
    waivers = new Set(),
  }: TryToolOptions,
): Promise<ToolMessage> {
  const { library, environment, ask } = runtime;
  const policies = enabledPolicies(library, chat).map(({ definition }) => definition);
  // The user has typed the arguments, so they are judged as the user's own.
  const content = listTexts(call.arguments).join('\n');
  const typed: Message = { id: 'typed', parent: null, role: 'user', content };
  const context: StepContext = {
    history: [],
    model,
    toolbox: createToolbox(
      tools,
      { ...environment, files, tables: createTableAccess(runtime.documents, files) },
      settings.codeMode,
    ),
    guard: createStepGuard(runtime, policies, chat.id),
    settings,
    signal,
    ask,
    waivers,
    counters: new CallCounters(),
    sources: new SourceFinder(isFromModel ? [] : [typed]),
    checkFormat: (text, format) => checkReplyFormat(text, format, environment.sandbox),
    now: Date.now,
    newId,
  };

  let message: Message | undefined;
  const calls = [{ ...call, id: 'trial' }];
  for await (const untimed of runCalls(context, { reply: PLACEHOLDER_REPLY, calls })) {
    const event = { ...untimed, at: Date.now() };
    if (event.type === 'judged') await runtime.audit(toAuditRecords(event, chat.id));
    if (event.id !== PLACEHOLDER_REPLY.id) message = applyEvent(message, event);
  }
  return message as ToolMessage;
}
