import {
  applyEvent,
  newId,
  Tree,
  type Message,
  type Settings,
  type TurnEvent,
  type UserMessage,
} from '../../agent';
import type { ModelInfo } from '../../models/server/model-info';
import type { Scenario } from '../../scenarios/scenario';
import { createMemoryBlobStore, type BlobStore } from '../../tools/blob-store';
import type { InstalledTool } from '../../tools/environment';
import type { ToolEntry } from '../library/library';
import { chosenCallMode, type CallMode } from './model-choice';
import { prepareAgents } from './ready-agents';
import type { TurnRecord, TurnRecorder } from './recorder';
import type { Runtime } from './runtime';
import { startTurn, type OpenChat, type TurnOptions } from './start-turn';

export interface ChatOptions extends Pick<
  TurnOptions,
  'tools' | 'tracing' | 'replayable' | 'hasClientCalls'
> {
  /** If `settings.model` is set, that model answers for every agent. */
  settings: Settings;
  /** As the flag `--calls`. With `default`, a real model is in the mode `auto` and a simulated one in `native`, as in the page. */
  calls?: CallMode | 'default';
  /** Earlier messages, as a single branch. */
  history?: readonly Message[];
  /** The chat's folder. If it is empty, it gets the scenario's sample files. */
  files?: readonly File[];
}

type OnEvent = (event: TurnEvent, message: Message) => void;

/** An `OpenChat` that is never stored. */
export function openChatInMemory(initial: OpenChat['chat']): OpenChat {
  let chat = initial;
  return {
    get chat() {
      return chat;
    },
    update(changes) {
      chat = { ...chat, ...changes };
      return Promise.resolve();
    },
  };
}

/** A chat that is never stored: that of `paddock run`, of an eval's trial, or of a load test's user. */
export class MemoryChat {
  readonly id = newId();
  readonly files: BlobStore;
  /** The model of the agent that starts. */
  readonly model: ModelInfo;
  readonly scenario?: Scenario;
  /** Whether the loop may run a call that a model wrote as text, or discard a reply and ask again. */
  readonly mayTakeTextBack: boolean;
  readonly #runtime: Runtime;
  readonly #options: ChatOptions;
  readonly #open: OpenChat;
  readonly #tree: Tree;
  #recorder?: TurnRecorder;
  #hasSent = false;

  /** Throws as `prepareAgents` does, if an agent, a policy or a model is missing. */
  constructor(runtime: Runtime, options: ChatOptions) {
    const { settings, calls = 'native', history, files = [] } = options;
    const overridesAgents = !!settings.model && !!(settings.scenario ?? settings.agent);
    const { guidedModels = new Set() } = runtime;
    const chosenMode = (model: ModelInfo): CallMode =>
      calls === 'default' ? chosenCallMode(model, {}) : calls;
    this.#runtime = {
      ...runtime,
      installTool: installOnce(runtime),
      callModeOf(model) {
        const mode = chosenMode(model);
        return mode === 'auto' && guidedModels.has(model.name) ? 'guided' : mode;
      },
      rememberGuidance: ({ name }) => guidedModels.add(name),
    };
    this.#options = options;
    this.#open = openChatInMemory({
      id: this.id,
      settings: { ...settings, ...(overridesAgents && { oneModel: true }) },
    });
    this.#tree = new Tree(history);
    this.files = createMemoryBlobStore(new Map(files.map((file) => [file.name, file])));
    const { agents, selection } = prepareAgents(this.#runtime, this.#open.chat);
    this.model = agents[0].model;
    this.mayTakeTextBack = agents.some(({ model }) => ['text', 'auto'].includes(chosenMode(model)));
    this.scenario = selection?.scenario?.definition;
  }

  get settings(): Settings {
    return this.#open.chat.settings;
  }

  get messages(): Message[] {
    return this.#tree.all();
  }

  /** The record of the latest turn, if the chat is traced. */
  get record(): TurnRecord | undefined {
    return this.#recorder?.record;
  }

  /** Runs a turn, and returns its last message. `onEvent` is given each event, and the message that the event changed. */
  send(content: string, signal: AbortSignal, onEvent?: OnEvent): Promise<Message> {
    const attachments = this.#hasSent ? undefined : this.#runtime.attachments;
    this.#hasSent = true;
    const prompt: UserMessage = {
      id: newId(),
      parent: this.messages.at(-1)?.id ?? null,
      role: 'user',
      content,
      createdAt: Date.now(),
      ...(attachments?.length && { attachments }),
    };
    this.#tree.put(prompt);
    return this.answer(signal, onEvent);
  }

  /** Runs a turn after the messages so far, which must end with a user's message or a tool's result. */
  async answer(signal: AbortSignal, onEvent?: OnEvent): Promise<Message> {
    const { tools, tracing, replayable = !!tracing, hasClientCalls } = this.#options;
    const { events, recorder } = await startTurn(this.#runtime, this.#open, {
      history: this.messages,
      files: this.files,
      signal,
      tools,
      tracing,
      replayable,
      hasClientCalls,
    });
    this.#recorder = recorder;
    for await (const event of events) {
      const message = applyEvent(this.#tree.get(event.id), event);
      this.#tree.put(message);
      onEvent?.(event, message);
    }
    return this.messages.at(-1) as Message;
  }
}

/** Installs each tool once, so that the values which a tool stores last for the whole chat. */
function installOnce(runtime: Runtime): Runtime['installTool'] {
  const installed = new Map<ToolEntry, InstalledTool>();
  return (entry) => {
    const tool = installed.get(entry) ?? runtime.installTool(entry);
    installed.set(entry, tool);
    return tool;
  };
}
