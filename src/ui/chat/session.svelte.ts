import type { Settings, UserMessage } from '../../agent';
import type { ModelInfo } from '../../models/server/model-info';
import { ChatWriter } from '../../store/chat-writer';
import type { Draft, MessageRecord } from '../../store/database';
import type { Chat } from '../../workbench/library/chat';
import { switchInChat } from '../../workbench/library/library';
import { contextWindow, withAgentSettings } from '../../workbench/turn/model-choice';
import { Casting } from '../agents/casting.svelte';
import type { Services } from '../app';
import { DraftState, NEW_CHAT } from '../composer/draft.svelte';
import { Folder } from '../files/folder.svelte';
import { Questions } from '../questions/questions.svelte';
import { Branch } from './branch.svelte';
import { Turns } from './turns.svelte';

/** A chat as it is read from the store. `records` may be only its last. */
export interface Opened {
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
  readonly journal: ChatWriter;
  readonly branch: Branch;
  readonly draft: DraftState;
  readonly folder: Folder;
  readonly questions: Questions;
  readonly casting: Casting;
  readonly turns: Turns;
  /** Settles when all of its messages have been read. */
  readonly whole: Promise<void>;
  readonly #services: Services;

  constructor(
    services: Services,
    { chat, records, draft, isNew }: Opened,
    onListed: (chat: Chat) => void,
  ) {
    this.#services = services;
    this.isNew = $state(!!isNew);
    this.draft = new DraftState(services.store, () => (this.isNew ? NEW_CHAT : chat.id), draft);
    this.journal = new ChatWriter(
      services.store,
      chat,
      records,
      {
        chat: (changed) => {
          this.chat = changed;
          this.branch.show(changed.leaf);
          if (!this.isNew) onListed(changed);
        },
        message: (message, isNew) => this.branch.change(message, isNew),
        saved: (error) => {
          this.saveError = error;
          if (!error) this.draft.release();
        },
      },
      isNew,
    );
    this.chat = $state.raw(this.journal.chat);
    this.folder = new Folder(services.store.blobStore(`files ${chat.id}`), () => this.#keep());
    this.questions = new Questions((text) => services.notices.announce(text));
    this.branch = new Branch(this.journal.tree, this.chat.leaf);
    this.casting = new Casting(
      services,
      () => this.chat,
      () => this.branch.path,
    );
    this.whole = this.journal.readEarlier().then(() => {
      this.branch.redraw();
      this.journal.awaitOrphans(this.journal.tree.all());
    });
    this.turns = new Turns(services, {
      writer: this.journal,
      draft: this.draft,
      folder: this.folder,
      questions: this.questions,
      casting: this.casting,
      loaded: this.whole,
      onSend: () => {
        if (this.isNew) this.#begin();
      },
      focusComposer: () => this.focus(),
    });
  }

  get busy(): boolean {
    return this.turns.busy;
  }

  /** Closing it would lose nothing. */
  get isAtRest(): boolean {
    return !this.busy && !this.editing && !this.draft.unsaved && !this.saveError;
  }

  get model(): ModelInfo | undefined {
    return this.casting.model;
  }

  get window(): number | undefined {
    const { model } = this;
    return (
      model &&
      contextWindow(
        model,
        withAgentSettings(this.casting.active?.definition, this.chat.settings),
        this.#services.connection.usualWindowOf(model),
      )
    );
  }

  focus(): void {
    this.focusRequests++;
  }

  configure(changes: Settings): void {
    void this.journal.update({ settings: { ...this.chat.settings, ...changes } });
  }

  setWindow(num_ctx: number): void {
    this.configure({ options: { ...this.chat.settings.options, num_ctx } });
  }

  chooseModel(model: ModelInfo): void {
    this.#services.connection.prefer(model);
    this.configure({
      model: model.name,
      ...(this.casting.active?.definition.model && { oneModel: true }),
    });
    this.turns.clearError();
  }

  switch(key: string, on: boolean): void {
    void this.journal.update(switchInChat(this.#services.library, this.chat, key, on));
  }

  /** Shows the branch that goes through a message. */
  showBranch(id: string): void {
    void this.journal.update({ leaf: this.journal.tree.leafUnder(id) });
  }

  /** Ends the branch on show at a message, so that the next one forks from it. */
  forkAt(id: string): void {
    void this.journal.update({ leaf: id });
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

  absorb(chat: Chat, records: MessageRecord[]): void {
    this.journal.absorb(chat, records);
    this.journal.awaitOrphans(records.map(({ message }) => message));
  }

  async #keep(): Promise<void> {
    if (!this.isNew) return;
    this.#begin();
    await this.journal.keep();
  }

  /** Its first message or file gives a chat its address. */
  #begin(): void {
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
