import { newId, runTurn, type Message, type Turn, type TurnEvent } from '../../agent';
import { toAuditRecords } from '../../policy/audit';
import type { BlobStore } from '../../tools/blob-store';
import type { InstalledTool } from '../../tools/environment';
import { writeFiles } from '../../tools/folder';
import { findActiveAgent } from '../library/agents';
import type { Chat } from '../library/chat';
import { enabledTools } from '../library/library';
import { recordSetup } from '../library/setup';
import { prepareAgents, type ChatConfig, type ReadyAgents } from './ready-agents';
import { TurnRecorder } from './recorder';
import { checkReplyFormat } from './reply-format';
import type { Runtime } from './runtime';
import { createStepConfigurer, createStepGuard } from './step-config';

/** A chat that a turn can read and change, whether it is stored or only in memory. */
export interface OpenChat {
  readonly chat: ChatConfig & Pick<Chat, 'id' | 'waivers'>;
  /** `chat` must show the changes at once. The promise settles when they have been saved. */
  update(changes: Partial<Chat>): Promise<void>;
}

export interface TurnOptions {
  /** The branch to continue. It usually ends with the user's message. */
  history: readonly Message[];
  /** The id of the last message of `history` that was imported, and so is not the user's own. */
  importedThrough?: string;
  /** The chat's folder. */
  files: BlobStore;
  signal: AbortSignal;
  /** Offered in place of the library's tools. */
  tools?: readonly InstalledTool[];
  /** Begins by running the calls that the last reply wrote as text. */
  startsWithWrittenCalls?: boolean;
  /** Only adds a summary of the older turns. `findSummaryEnd` must find some in `history`. */
  onlySummarizes?: boolean;
  hasClientCalls?: Turn['hasClientCalls'];
  /** Stores the definitions that the turn uses on its first step, so that the turn can be replayed. */
  replayable?: boolean;
  /** Records a trace and the HTTP exchanges. `onChange` is called whenever the record has grown. */
  tracing?: { withContent: boolean; onChange?: (recorder: TurnRecorder) => void };
}

export interface StartedTurn {
  /** The turn advances as its events are read, and waits while the reader handles each one. */
  events: AsyncGenerator<TurnEvent, void>;
  /** Only with `tracing`. */
  recorder?: TurnRecorder;
}

/**
 * The only way to start a turn: the page, the command, evals and replay all call this function.
 * Throws, before anything is sent, if an agent, a policy or a model is missing.
 */
export async function startTurn(
  runtime: Runtime,
  open: OpenChat,
  options: TurnOptions,
): Promise<StartedTurn> {
  const { history, files, signal, tools, startsWithWrittenCalls, onlySummarizes } = options;
  const { importedThrough } = options;
  const ready = prepareAgents(runtime, open.chat);
  await addSampleFiles(open, ready, files);
  await pinConfiguration(runtime, open, ready);

  const { chat } = open;
  const recorder = createRecorder(runtime, chat.id, ready, options);
  const turn: Turn = {
    history,
    importedThrough,
    configureStep: await createStepConfigurer(runtime, ready, {
      chatId: chat.id,
      settings: chat.settings,
      files,
      history,
      signal,
      tools,
      watch: recorder?.watch,
    }),
    settings: chat.settings,
    signal,
    ask: runtime.ask,
    waivers: {
      has: (key) => !!open.chat.waivers?.includes(key),
      add: (key) => open.update({ waivers: [...(open.chat.waivers ?? []), key] }),
    },
    checkFormat: (text, format) => checkReplyFormat(text, format, runtime.environment.sandbox),
    setup: options.replayable
      ? {
          ...recordSetup(runtime.library, chat, ready.selection, history),
          ...(importedThrough && { importedThrough }),
        }
      : undefined,
    startsWithWrittenCalls,
    onlySummarizes,
    hasClientCalls: options.hasClientCalls,
    hooks: runtime.callHooks,
    now: Date.now,
    newId,
  };

  async function* recordAndAudit(): AsyncGenerator<TurnEvent, void> {
    for await (const event of runTurn(turn)) {
      recorder?.observe(event);
      if (event.type === 'judged') await runtime.audit(toAuditRecords(event, chat.id));
      yield event;
    }
  }
  return { events: recordAndAudit(), recorder };
}

/** Before a scenario's first turn, an empty folder gets the scenario's sample files. */
async function addSampleFiles(
  { chat }: OpenChat,
  { selection }: ReadyAgents,
  files: BlobStore,
): Promise<void> {
  const samples = Object.entries(selection?.scenario?.definition.sample_files ?? {});
  const isFirstTurn = !chat.cast;
  if (!isFirstTurn || samples.length === 0 || (await files.all()).size > 0) return;
  await writeFiles(files, new Map(samples.map(([name, text]) => [name, new Blob([text])])));
}

/** From its first turn on, a chat keeps its model, its tools and its agents, whatever is chosen for later chats. */
function pinConfiguration(
  { library }: Runtime,
  open: OpenChat,
  { selection, chatModel }: ReadyAgents,
): Promise<void> {
  const entries = selection && [selection.scenario ?? [], ...selection.agents].flat();
  return open.update({
    tools: enabledTools(library, open.chat).map(({ key }) => key),
    settings: { ...open.chat.settings, model: chatModel },
    ...(entries && { cast: entries.map(({ key }) => key) }),
  });
}

function createRecorder(
  runtime: Runtime,
  chatId: string,
  { selection, agents }: ReadyAgents,
  { history, tracing }: TurnOptions,
): TurnRecorder | undefined {
  if (!tracing) return undefined;
  const { agent, model } = findActiveAgent(agents, history, (ready) => ready.agent?.name);
  const policies = [...new Set(agents.flatMap((ready) => ready.policies))];
  return new TurnRecorder({
    policies,
    guard: createStepGuard(runtime, policies, chatId),
    onChange: tracing.onChange,
    tracer: {
      chat: chatId,
      number: history.filter(({ role }) => role === 'user').length,
      scenario: selection?.scenario?.definition.name,
      initialAgent: { agent: agent?.name, model: model.name, simulated: model.simulated },
      serverOf: runtime.serverOf,
      withContent: tracing.withContent,
    },
  });
}
