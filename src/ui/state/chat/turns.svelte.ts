import {
  checkMessageSize,
  endingOf,
  isImage,
  makeTitle,
  newId,
  UNTITLED,
  type Message,
  type TurnEvent,
  type UserMessage,
} from '../../../agent';
import { errorMessage, type Result } from '../../../formats/result';
import { hasCapability, type ModelInfo } from '../../../models/server/model-info';
import type { ChatWriter } from '../../../store/chat-writer';
import type { BlobStore } from '../../../tools/blob-store';
import type { Dialogue } from '../../../voice/dialogue';
import { findLastImported, markOwnMessage } from '../../../workbench/library/chat';
import type { Library } from '../../../workbench/library/library';
import { withAgentSettings } from '../../../workbench/turn/model-choice';
import type { TurnRecorder } from '../../../workbench/turn/recorder';
import { DEMO } from '../connection/connection.svelte';
import type { Questions } from '../questions/questions.svelte';
import type { RuntimeDependencies } from '../runtime/page-runtime';
import type { Telemetry } from '../telemetry/telemetry.svelte';
import type { ActiveAgentState } from './active-agent.svelte';
import type { DraftState } from './draft.svelte';
import { renderGreeting } from './greeting';

export interface TurnsDependencies extends RuntimeDependencies {
  telemetry: () => Promise<Telemetry>;
}

/** The parts of an open chat that its turns use. */
interface ChatParts {
  writer: ChatWriter;
  draft: DraftState;
  folder: BlobStore;
  questions: Questions;
  agent: ActiveAgentState;
  /** Settles when all of the chat's messages have been read. */
  loaded: Promise<void>;
  /** Called just before a user's message is added. */
  onSend: () => void;
  focusComposer: () => void;
}

/** A user's message before it is added. Without `parent`, it follows the branch that is shown. */
type Prompt = Pick<UserMessage, 'content' | 'attachments' | 'repair' | 'heard'> &
  Partial<Pick<UserMessage, 'parent'>>;

/** A turn starts with a new message, or continues from the stored message `from`. */
type TurnStart =
  | { prompt: Prompt; onAccepted?: () => unknown }
  | {
      from: string | null;
      startsWithWrittenCalls?: boolean;
      onlySummarizes?: boolean;
      /** Changes the library for this turn alone. */
      adjustLibrary?: (library: Library) => Library;
    };

type SpokenDialogue = Pick<Dialogue, 'follow' | 'spokenLength'>;

/** Starts and stops the turns of one chat, one at a time. */
export class Turns {
  #controller = $state.raw<AbortController>();
  #idle: Promise<unknown> = Promise.resolve();
  #error = $state<string>();
  #lackedModel = $state(false);
  /** The wrapper is replaced whenever the record has grown, so that the trace pane redraws. */
  #recording = $state.raw<{ recorder: TurnRecorder }>();
  #dialogue?: SpokenDialogue;
  readonly #deps: TurnsDependencies;
  readonly #parts: ChatParts;

  constructor(deps: TurnsDependencies, parts: ChatParts) {
    this.#deps = deps;
    this.#parts = parts;
  }

  get busy(): boolean {
    return this.#controller !== undefined;
  }

  /** Settles when the current turn is over. */
  get idle(): Promise<unknown> {
    return this.#idle;
  }

  /** Why the latest message was not sent, or why its turn could not continue. */
  get error(): string | undefined {
    return this.#error;
  }

  /** Why the latest turn had no model to ask, for as long as that reason still holds. */
  get obstacle(): string | undefined {
    const model = this.#lackedModel ? this.#parts.agent.usableModel : undefined;
    return model?.ok === false ? model.message : undefined;
  }

  /** The latest turn's recorder, until its record has been stored. */
  get recorder(): TurnRecorder | undefined {
    return this.#recording?.recorder;
  }

  clearError(): void {
    this.#error = undefined;
  }

  /** While a dialogue is set, replies are spoken. */
  setDialogue(dialogue: SpokenDialogue | undefined): void {
    this.#dialogue = dialogue;
  }

  /** Sends what the composer holds. The composer is cleared only when that has become a message. */
  async sendDraft(): Promise<void> {
    const { draft } = this.#parts;
    await draft.reading;
    const { text, files } = draft;
    const attachments = files.length > 0 ? files.map(({ attachment }) => attachment) : undefined;
    await this.send({ content: text, attachments, heard: this.#dialogue?.spokenLength }, () =>
      draft.set(draft.without({ text, files })),
    );
  }

  /** `onAccepted` is called when the message is certain to be added. */
  async send(prompt: Prompt, onAccepted?: () => unknown): Promise<void> {
    const size = checkMessageSize(prompt.content);
    if (!size.ok) this.#error = size.message;
    else if (prompt.content.trim() || prompt.attachments) await this.#start({ prompt, onAccepted });
  }

  /** Asks the model again after a message. What followed that message is kept as another branch. */
  runFrom(from: string | null, adjustLibrary?: (library: Library) => Library): Promise<void> {
    return this.#start({ from, adjustLibrary });
  }

  /** Runs the calls that a reply wrote as text, and continues its turn. */
  runWrittenCalls(reply: string): Promise<void> {
    return this.#start({ from: reply, startsWithWrittenCalls: true });
  }

  /** Has the model summarise the older turns of the branch that is shown. */
  compact(): Promise<void> {
    return this.#start({ from: this.#parts.writer.chat.leaf, onlySummarizes: true });
  }

  /** Settles when the turn has ended and been saved. */
  stop(): Promise<unknown> {
    this.#controller?.abort();
    this.#parts.focusComposer();
    return this.#idle;
  }

  async #start(start: TurnStart): Promise<void> {
    if (this.busy) return;
    const { writer, focusComposer } = this.#parts;
    this.#controller = new AbortController();
    this.#error = undefined;
    this.#lackedModel = false;
    focusComposer();
    this.#idle = this.#takeTurn(start, this.#controller.signal).catch((error: unknown) => {
      this.#error = `The turn could not continue: ${errorMessage(error)}`;
    });
    await this.#idle;
    this.#controller = undefined;
    void writer.awaitOrphans(writer.tree.pathTo(writer.chat.leaf));
  }

  async #takeTurn(start: TurnStart, signal: AbortSignal): Promise<void> {
    const model = await this.#waitForModel(signal);
    this.#lackedModel = model?.ok === false;
    if (!model?.ok) return;

    const next = 'prompt' in start ? await this.#addMessage(start, model.value) : start;
    if (!next) return;
    const releaseLock = await this.#parts.writer.lockForTurn(signal);
    if (!releaseLock) return;
    try {
      await this.#runTurn(next, signal);
    } finally {
      releaseLock();
    }
  }

  /** Returns nothing if the user presses Stop first. */
  #waitForModel(signal: AbortSignal): Promise<Result<ModelInfo> | undefined> {
    const { agent, loaded } = this.#parts;
    const stopped = new Promise<undefined>((resolve) =>
      signal.addEventListener('abort', () => resolve(undefined)),
    );
    return Promise.race([loaded.then(() => agent.waitForModel()), stopped]);
  }

  /** Stores the user's message. Returns nothing if the model cannot take it. */
  async #addMessage(
    {
      prompt: { attachments, heard, ...prompt },
      onAccepted,
    }: Extract<TurnStart, { prompt: Prompt }>,
    model: ModelInfo,
  ): Promise<{ from: string } | undefined> {
    const { writer, draft, agent, onSend } = this.#parts;
    if (attachments?.some(isImage) && !hasCapability(model, 'vision')) {
      this.#error = `${model.name} cannot see images. Remove the image, or pick another model.`;
      return undefined;
    }
    const isFirst = (prompt.parent === undefined ? writer.chat.leaf : prompt.parent) === null;
    const greeted = isFirst ? await renderGreeting(this.#deps.sandbox, agent.selection) : undefined;
    draft.hold();
    onAccepted?.();
    const message: UserMessage = {
      id: newId(),
      parent: writer.chat.leaf,
      role: 'user',
      createdAt: Date.now(),
      ...prompt,
      ...(attachments && { attachments }),
      ...(heard !== undefined && { heard }),
      ...(greeted && { greeted }),
    };
    const needsTitle = writer.chat.leaf === null && writer.chat.title === UNTITLED;
    const title = makeTitle(prompt.content.trim() || (attachments?.[0]?.name ?? ''));
    onSend();
    await writer.add(message, {
      ...(needsTitle && { title, createdAt: message.createdAt }),
      ...markOwnMessage(writer.chat, writer.tree.pathTo(message.parent), message.id),
    });
    return { from: message.id };
  }

  /** The caller holds the chat's lock. */
  async #runTurn(
    {
      from,
      startsWithWrittenCalls,
      onlySummarizes,
      adjustLibrary,
    }: Exclude<TurnStart, { prompt: Prompt }>,
    signal: AbortSignal,
  ): Promise<void> {
    const deps = this.#deps;
    const { writer, folder, questions, agent } = this.#parts;
    // The code that runs a turn is loaded with the first turn.
    const [{ startTurn }, { createPageRuntime }, telemetry] = await Promise.all([
      import('../../../workbench/turn/start-turn'),
      import('../runtime/page-runtime'),
      deps.telemetry(),
      deps.sandbox(),
    ]);
    await writer.closeOrphans();

    const runtime = await createPageRuntime(deps, questions.ask);
    if (adjustLibrary) runtime.library = adjustLibrary(runtime.library);
    // In a chat with the demo, the demo also answers for agents that name a model.
    if (agent.findModel(undefined) === DEMO) runtime.chooseModel = () => DEMO;
    const { keepTurns, content: withContent = false } = deps.preferences.telemetry;
    const onChange = (recorder: TurnRecorder): void => void (this.#recording = { recorder });
    const history = writer.tree.pathTo(from);
    const { events, recorder } = await startTurn(runtime, writer, {
      history,
      importedThrough: findLastImported(writer.chat, history),
      files: folder,
      signal,
      startsWithWrittenCalls,
      onlySummarizes,
      replayable: true,
      tracing: keepTurns === 0 ? undefined : { withContent, onChange },
    });

    const speech = this.#dialogue?.follow();
    const onEvent = (event: TurnEvent): void => speech?.observe(event);
    try {
      await this.#afterTurn(
        await writer.record(events, { onEvent, onUnsavedCall: () => this.#stopUnsavedCall() }),
      );
    } finally {
      // The trace of a spoken turn is complete only when the reply has been spoken.
      void Promise.resolve(speech?.end()).then(async (times) => {
        if (times) recorder?.addSpeech(times);
        const record = recorder?.record;
        const isStored = record && (await telemetry.save(record, { isQuiet: writer.hasFailed }));
        if (isStored && this.recorder === recorder) this.#recording = undefined;
      });
    }
  }

  #stopUnsavedCall(): void {
    void this.stop();
    this.#error = 'The turn was stopped before its tool ran, because the call could not be saved.';
  }

  /** Announces the ending to screen readers, and updates what is known about the model's server. */
  async #afterTurn(last: Message | undefined): Promise<void> {
    const { connection, notices } = this.#deps;
    const { writer, agent } = this.#parts;
    const ending = endingOf(last);
    if (!last || !ending) return;
    const { buildAnnouncement } = await import('./announcement');
    notices.announce(buildAnnouncement(last, ending));

    if (ending.kind === 'failed' && ending.failure.kind === 'unreachable')
      void Promise.all([connection.check(), connection.named.check()]);
    const { options } = withAgentSettings(agent.entry?.definition, writer.chat.settings);
    if (ending.kind === 'answered' && options?.num_ctx === undefined && agent.model)
      void connection.learnDefaultWindow(agent.model);
  }
}
