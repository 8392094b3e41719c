import { findSummary, newId, type Settings, type UserMessage } from '../../../agent';
import type { ModelInfo } from '../../../models/server/model-info';
import { ChatWriter } from '../../../store/chat-writer';
import type { Draft, MessageRecord } from '../../../store/database';
import type { Chat } from '../../../workbench/library/chat';
import { switchInChat, type ToolEntry } from '../../../workbench/library/library';
import { contextWindow, withAgentSettings } from '../../../workbench/turn/model-choice';
import type { Router } from '../navigation/router.svelte';
import { Questions } from '../questions/questions.svelte';
import { ActiveAgentState, type ActiveAgentDependencies } from './active-agent.svelte';
import { VisibleBranch } from './branch.svelte';
import { DraftState, NEW_CHAT_DRAFT_KEY } from './draft.svelte';
import { ChatFolder } from './folder.svelte';
import { Turns, type TurnsDependencies } from './turns.svelte';

/** A chat as it is read from the store. In a long chat, `records` holds only the last messages. */
export interface LoadedChat {
  chat: Chat;
  records: MessageRecord[];
  draft: Draft;
  isNew?: true;
}

interface MessageEdit {
  id: string;
  text: string;
}

export interface SessionDependencies extends ActiveAgentDependencies, TurnsDependencies {
  router: Router;
}

/** An open chat and its commands. Its turn keeps running while another chat is shown. */
export class Session {
  #chat: Chat;
  #isNew: boolean;
  #editing = $state.raw<MessageEdit>();
  #revealed = $state<string>();
  #saveError = $state.raw<unknown>();
  #focusRequests = $state(0);
  readonly writer: ChatWriter;
  readonly branch: VisibleBranch;
  readonly draft: DraftState;
  readonly folder: ChatFolder;
  readonly questions: Questions;
  readonly agent: ActiveAgentState;
  readonly turns: Turns;
  /** Settles when all of the chat's messages have been read. */
  readonly loaded: Promise<void>;
  readonly #deps: SessionDependencies;

  constructor(
    deps: SessionDependencies,
    { chat, records, draft, isNew }: LoadedChat,
    onChatChanged: (chat: Chat) => void,
  ) {
    this.#deps = deps;
    this.#isNew = $state(!!isNew);
    this.draft = new DraftState(deps, () => (this.#isNew ? NEW_CHAT_DRAFT_KEY : chat.id), draft);
    this.writer = new ChatWriter(
      deps.store,
      chat,
      records,
      {
        onChatChange: (changed) => {
          this.#chat = changed;
          this.branch.show(changed.leaf);
          if (!this.#isNew) onChatChanged(changed);
        },
        onMessageChange: (message, isNew) => this.branch.change(message, isNew),
        onWriteEnd: (error) => {
          this.#saveError = error;
          if (!error) this.draft.release();
        },
      },
      isNew,
    );
    this.#chat = $state.raw(this.writer.chat);
    this.folder = new ChatFolder(deps.store.blobStore(`files ${chat.id}`), () =>
      this.#storeIfNew(),
    );
    this.questions = new Questions((text) => deps.notices.announce(text));
    this.branch = new VisibleBranch(this.writer.tree, this.#chat.leaf);
    this.agent = new ActiveAgentState(
      deps,
      () => this.#chat,
      () => this.branch.path,
    );
    this.loaded = this.writer.readEarlier().then(() => {
      this.branch.redraw();
      void this.writer.awaitOrphans(this.writer.tree.all());
    });
    this.turns = new Turns(deps, {
      writer: this.writer,
      draft: this.draft,
      folder: this.folder,
      questions: this.questions,
      agent: this.agent,
      loaded: this.loaded,
      onSend: () => {
        if (this.#isNew) this.#markAsStored();
      },
      focusComposer: () => this.focus(),
    });
  }

  get chat(): Chat {
    return this.#chat;
  }

  /** Whether the chat has no message or file yet, and so is not stored. */
  get isNew(): boolean {
    return this.#isNew;
  }

  /** The message being edited, and its text so far. */
  get editing(): MessageEdit | undefined {
    return this.#editing;
  }

  /** A message that the transcript should bring into view. */
  get revealed(): string | undefined {
    return this.#revealed;
  }

  /** The error of the latest write, while some change is still unsaved. */
  get saveError(): unknown {
    return this.#saveError;
  }

  /** Increases whenever the composer should take the focus. */
  get focusRequests(): number {
    return this.#focusRequests;
  }

  get busy(): boolean {
    return this.turns.busy;
  }

  /** Whether the session can be closed without losing anything. */
  get isIdle(): boolean {
    return !this.busy && !this.#editing && !this.draft.isUnsaved && !this.#saveError;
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
        withAgentSettings(this.agent.entry?.definition, this.#chat.settings),
        this.#deps.connection.findDefaultWindow(model),
      )
    );
  }

  focus(): void {
    this.#focusRequests++;
  }

  configure(changes: Settings): void {
    void this.writer.update({ settings: { ...this.#chat.settings, ...changes } });
  }

  /** A chat keeps its tools, except that it gets the new tools of an MCP server that it already uses. */
  adoptTools(added: ToolEntry[], known: ToolEntry[]): void {
    const { tools } = this.#chat;
    if (added.length > 0 && known.some(({ key }) => tools?.includes(key)))
      void this.writer.update({ tools: [...(tools ?? []), ...added.map(({ key }) => key)] });
  }

  /** Adds the user's version of the summary that is in force. The model's version stays in the chat. */
  editSummary(content: string): void {
    const through = findSummary(this.branch.path)?.summary.through;
    if (!through || this.busy) return;
    void this.writer.add({
      id: newId(),
      parent: this.chat.leaf,
      role: 'assistant',
      content,
      createdAt: Date.now(),
      summary: { through, edited: true },
    });
  }

  setContextWindow(num_ctx: number): void {
    this.configure({ options: { ...this.#chat.settings.options, num_ctx } });
  }

  chooseModel(model: ModelInfo): void {
    this.#deps.connection.prefer(model);
    this.configure({
      model: model.name,
      ...(this.agent.entry?.definition.model && { oneModel: true }),
    });
    this.turns.clearError();
  }

  /** Enables or disables a tool or a policy in this chat. */
  setEnabled(keys: readonly string[], on: boolean): void {
    void this.writer.update(switchInChat(this.#deps.library, this.#chat, keys, on));
  }

  /** Shows the branch that goes through a message. */
  showBranch(id: string): void {
    void this.writer.update({ leaf: this.writer.tree.leafUnder(id) });
  }

  /** Ends the visible branch at a message, so that the next message starts a new branch there. */
  forkAt(id: string): void {
    void this.writer.update({ leaf: id });
    this.focus();
  }

  beginEdit({ id, content }: UserMessage): void {
    this.#editing = { id, text: content };
  }

  setEditText(text: string): void {
    if (this.#editing) this.#editing = { ...this.#editing, text };
  }

  cancelEdit(): void {
    this.#editing = undefined;
    this.focus();
  }

  sendEdit({ parent, attachments, heard }: UserMessage): Promise<void> {
    return this.turns.send(
      { parent, attachments, heard, content: this.#editing?.text ?? '' },
      () => (this.#editing = undefined),
    );
  }

  /** Merges what another tab has written to this chat. */
  applyRemoteChange(chat: Chat, records: MessageRecord[]): void {
    this.writer.absorb(chat, records);
    void this.writer.awaitOrphans(records.map(({ message }) => message));
  }

  /** Asks the transcript to scroll to a message, and switches to the message's branch if necessary. */
  reveal(id: string): void {
    if (!this.branch.path.some((message) => message.id === id)) this.showBranch(id);
    this.#revealed = id;
  }

  clearRevealed(): void {
    this.#revealed = undefined;
  }

  rename(title: string): void {
    void this.writer.update({ title });
  }

  setPinned(isPinned: boolean): void {
    void this.writer.update({ pinnedAt: isPinned ? Date.now() : undefined });
  }

  /** Makes policies ask again about the calls that the user has always allowed in this chat. */
  clearWaivers(): void {
    void this.writer.update({ waivers: [] });
  }

  async #storeIfNew(): Promise<void> {
    if (!this.#isNew) return;
    this.#markAsStored();
    await this.writer.keep();
  }

  /** A chat gets its own address and its own draft with its first message or file. */
  #markAsStored(): void {
    const { router } = this.#deps;
    const { text, files } = this.draft;
    this.draft.set({ text: '', files: [] });
    this.#isNew = false;
    this.draft.set({ text, files });
    if (router.route.screen === 'chat' && !router.route.id)
      router.go({ screen: 'chat', id: this.#chat.id }, 'replaceState');
    // Now there is data to lose, so ask for persistent storage. Firefox prompts the user, and other
    // browsers decide by themselves.
    void (navigator.storage as StorageManager | undefined)?.persist();
  }
}
