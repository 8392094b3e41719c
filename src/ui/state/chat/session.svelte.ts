import type { Settings, UserMessage } from '../../../agent';
import type { ModelInfo } from '../../../models/server/model-info';
import { ChatWriter } from '../../../store/chat-writer';
import type { Draft, MessageRecord } from '../../../store/database';
import type { Chat } from '../../../workbench/library/chat';
import { switchInChat } from '../../../workbench/library/library';
import { contextWindow, withAgentSettings } from '../../../workbench/turn/model-choice';
import type { Services } from '../app';
import { Questions } from '../questions/questions.svelte';
import { ActiveAgentState } from './active-agent.svelte';
import { VisibleBranch } from './branch.svelte';
import { DraftState, NEW_CHAT_DRAFT_KEY } from './draft.svelte';
import { ChatFolder } from './folder.svelte';
import { Turns } from './turns.svelte';

/** A chat as it is read from the store. `records` may be only its last. */
export interface LoadedChat {
  chat: Chat;
  records: MessageRecord[];
  draft: Draft;
  isNew?: true;
}

/** An open chat, and the commands that can be given to it. Its turn goes on when another is shown. */
export class Session {
  chat: Chat;
  /** It has no message or file yet, and so is not stored. */
  isNew: boolean;
  /** The message being edited, and its text so far. */
  editing = $state.raw<{ id: string; text: string }>();
  /** A message that the transcript should bring into view. */
  revealed = $state<string>();
  /** Why the latest write failed, while something is still unwritten. */
  saveError = $state.raw<unknown>();
  /** Counts the commands after which the composer should have the focus. */
  focusRequests = $state(0);
  readonly writer: ChatWriter;
  readonly branch: VisibleBranch;
  readonly draft: DraftState;
  readonly folder: ChatFolder;
  readonly questions: Questions;
  readonly agent: ActiveAgentState;
  readonly turns: Turns;
  /** Settles when all of its messages have been read. */
  readonly loaded: Promise<void>;
  readonly #services: Services;

  constructor(
    services: Services,
    { chat, records, draft, isNew }: LoadedChat,
    onListed: (chat: Chat) => void,
  ) {
    this.#services = services;
    this.isNew = $state(!!isNew);
    this.draft = new DraftState(
      services.store,
      () => (this.isNew ? NEW_CHAT_DRAFT_KEY : chat.id),
      draft,
    );
    this.writer = new ChatWriter(
      services.store,
      chat,
      records,
      {
        onChatChange: (changed) => {
          this.chat = changed;
          this.branch.show(changed.leaf);
          if (!this.isNew) onListed(changed);
        },
        onMessageChange: (message, isNew) => this.branch.change(message, isNew),
        onWriteEnd: (error) => {
          this.saveError = error;
          if (!error) this.draft.release();
        },
      },
      isNew,
    );
    this.chat = $state.raw(this.writer.chat);
    this.folder = new ChatFolder(services.store.blobStore(`files ${chat.id}`), () =>
      this.#storeIfNew(),
    );
    this.questions = new Questions((text) => services.notices.announce(text));
    this.branch = new VisibleBranch(this.writer.tree, this.chat.leaf);
    this.agent = new ActiveAgentState(
      services,
      () => this.chat,
      () => this.branch.path,
    );
    this.loaded = this.writer.readEarlier().then(() => {
      this.branch.redraw();
      this.writer.awaitOrphans(this.writer.tree.all());
    });
    this.turns = new Turns(services, {
      writer: this.writer,
      draft: this.draft,
      folder: this.folder,
      questions: this.questions,
      agent: this.agent,
      loaded: this.loaded,
      onSend: () => {
        if (this.isNew) this.#markAsStored();
      },
      focusComposer: () => this.focus(),
    });
  }

  get busy(): boolean {
    return this.turns.busy;
  }

  /** Closing it would lose nothing. */
  get isIdle(): boolean {
    return !this.busy && !this.editing && !this.draft.isUnsaved && !this.saveError;
  }

  get model(): ModelInfo | undefined {
    return this.agent.model;
  }

  get contextWindow(): number | undefined {
    const { model } = this;
    return (
      model &&
      contextWindow(
        model,
        withAgentSettings(this.agent.entry?.definition, this.chat.settings),
        this.#services.connection.findDefaultWindow(model),
      )
    );
  }

  focus(): void {
    this.focusRequests++;
  }

  configure(changes: Settings): void {
    void this.writer.update({ settings: { ...this.chat.settings, ...changes } });
  }

  setContextWindow(num_ctx: number): void {
    this.configure({ options: { ...this.chat.settings.options, num_ctx } });
  }

  chooseModel(model: ModelInfo): void {
    this.#services.connection.prefer(model);
    this.configure({
      model: model.name,
      ...(this.agent.entry?.definition.model && { oneModel: true }),
    });
    this.turns.clearError();
  }

  setEnabled(key: string, on: boolean): void {
    void this.writer.update(switchInChat(this.#services.library, this.chat, key, on));
  }

  /** Shows the branch that goes through a message. */
  showBranch(id: string): void {
    void this.writer.update({ leaf: this.writer.tree.leafUnder(id) });
  }

  /** Ends the branch on show at a message, so that the next one forks from it. */
  forkAt(id: string): void {
    void this.writer.update({ leaf: id });
    this.focus();
  }

  beginEdit({ id, content }: UserMessage): void {
    this.editing = { id, text: content };
  }

  sendEdit({ parent, attachments, heard }: UserMessage): Promise<void> {
    return this.turns.send(
      { parent, attachments, heard, content: this.editing?.text ?? '' },
      () => (this.editing = undefined),
    );
  }

  applyRemoteChange(chat: Chat, records: MessageRecord[]): void {
    this.writer.absorb(chat, records);
    this.writer.awaitOrphans(records.map(({ message }) => message));
  }

  async #storeIfNew(): Promise<void> {
    if (!this.isNew) return;
    this.#markAsStored();
    await this.writer.keep();
  }

  /** Its first message or file gives a chat its address. */
  #markAsStored(): void {
    const { router } = this.#services;
    const { text, files } = this.draft;
    this.draft.set({ text: '', files: [] });
    this.isNew = false;
    this.draft.set({ text, files });
    if (router.route.screen === 'chat' && !router.route.id)
      router.go({ screen: 'chat', id: this.chat.id }, 'replaceState');
    // Now that there is something to lose. Firefox asks the user; other browsers decide alone.
    void (navigator.storage as StorageManager | undefined)?.persist();
  }
}
