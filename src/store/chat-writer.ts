import {
  applyEvent,
  canBeSavedLater,
  endingOf,
  isGenerated,
  markInterrupted,
  Tree,
  type Message,
  type TurnEvent,
} from '../agent';
import type { Chat } from '../workbench/library/chat';
import type { MessageRecord } from './database';
import type { Store } from './store';
import { acquireTurnLock, withTurnLock } from './turn-lock';

/** At most this much of a streaming reply is lost if the tab dies without warning. */
const STREAMING_SAVE_MS = 200;

/** Earlier messages are read in batches that are small enough not to cause a visible pause. */
const RECORDS_PER_READ = 500;

interface RecordCallbacks {
  onEvent?: (event: TurnEvent) => void;
  onUnsavedCall?: () => void;
}

export interface ChatListener {
  /** The chat's own fields have changed. */
  onChatChange(chat: Chat): void;
  /** A message has changed, or, with `isNew`, been added. */
  onMessageChange(message: Message, isNew: boolean): void;
  /** A write has failed with `error`, or, without an error, everything is saved. */
  onWriteEnd(error?: unknown): void;
}

/**
 * An open chat. Changes are made in memory first and saved afterwards, so a failed write takes
 * nothing off the screen, and the next successful write catches up.
 */
export class ChatWriter {
  readonly tree = new Tree();
  #chat: Chat;
  readonly #store: Store;
  readonly #listener: ChatListener;
  readonly #positions = new Map<string, number>();
  #nextPosition = 0;
  /** The messages before this position have not been read. */
  #firstPosition: number;
  /** A new chat is not stored before there is something in it. */
  #isBlank: boolean;
  #unsavedFields: Partial<Chat> = {};
  readonly #unsavedIds = new Set<string>();
  #saveTimer?: ReturnType<typeof setTimeout>;
  #isAwaitingOrphans = false;
  #hasFailed = false;
  #lastWrite = Promise.resolve(true);
  /** The messages of the turn that this tab is running now. */
  readonly #liveIds = new Set<string>();

  constructor(
    store: Store,
    chat: Chat,
    records: readonly MessageRecord[],
    listener: ChatListener,
    isBlank = false,
  ) {
    this.#isBlank = isBlank;
    this.#store = store;
    this.#chat = chat;
    this.#listener = listener;
    this.#firstPosition = records[0]?.position ?? 0;
    for (const record of records) this.#place(record);
    if (this.#firstPosition === 0) this.#chat = { ...chat, leaf: this.#findValidLeaf() };
  }

  get chat(): Chat {
    return this.#chat;
  }

  /** Whether the latest write failed. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  get isSaved(): boolean {
    return this.#unsavedIds.size === 0 && Object.keys(this.#unsavedFields).length === 0;
  }

  /** Reads the messages before those that the writer was created with. */
  async readEarlier(): Promise<void> {
    const earlier: MessageRecord[] = [];
    for (let from = 0; from < this.#firstPosition; from += RECORDS_PER_READ) {
      const to = Math.min(from + RECORDS_PER_READ, this.#firstPosition);
      earlier.push(...(await this.#store.records(this.#chat.id, from, to)));
    }
    this.#firstPosition = 0;
    if (earlier.length === 0) return;
    for (const { position, message } of earlier) this.#positions.set(message.id, position);
    this.tree.prepend(earlier.map(({ message }) => message));
    const leaf = this.#findValidLeaf();
    if (leaf !== this.#chat.leaf) this.#change({ leaf });
  }

  /** Stores the chat even though it has no message yet. */
  keep(): Promise<void> {
    this.#isBlank = false;
    return this.update({ updatedAt: Date.now() });
  }

  async update(changes: Partial<Chat>): Promise<void> {
    this.#change(changes);
    await this.save();
  }

  /** Adds a message and shows its branch. */
  add(message: Message, changes: Partial<Chat> = {}): Promise<void> {
    this.#put(message);
    return this.update({ ...changes, leaf: message.id, updatedAt: message.createdAt });
  }

  /**
   * Applies and saves a turn's events, and returns the turn's last message. A call is saved before
   * the turn continues, and so before its tool runs. If a call cannot be saved, `onUnsavedCall` must
   * stop the turn, because after a reload nobody would know that the tool had run.
   */
  async record(
    events: AsyncIterable<TurnEvent>,
    { onEvent, onUnsavedCall }: RecordCallbacks = {},
  ): Promise<Message | undefined> {
    let last: Message | undefined;
    try {
      for await (const event of events) {
        this.#liveIds.add(event.id);
        onEvent?.(event);
        const before = this.tree.get(event.id);
        const message = applyEvent(before, event);
        this.#put(message);
        // If the user has switched to another branch, that branch stays on screen.
        if (!before && (!last || message.parent === this.#chat.leaf)) {
          this.#change({ leaf: message.id, updatedAt: event.at });
        }
        last = message;
        if (canBeSavedLater(event))
          this.#saveTimer ??= setTimeout(() => void this.save(), STREAMING_SAVE_MS);
        else if (!(await this.save()) && event.type === 'call-start') onUnsavedCall?.();
      }
    } finally {
      this.#liveIds.clear();
    }
    return last;
  }

  /**
   * Merges in what another tab has written. This tab's unsaved changes and its running turn take
   * precedence.
   */
  absorb(chat: Chat, records: readonly MessageRecord[]): void {
    let { leaf } = this.#chat;
    for (const record of records) {
      const { message } = record;
      if (this.#unsavedIds.has(message.id)) continue;
      const own = this.tree.get(message.id);
      const isInterrupted = endingOf(message)?.kind === 'interrupted';
      if (this.#liveIds.has(message.id)) {
        // The other tab took this one for dead, so the true message is written again.
        if (isInterrupted) {
          this.#unsavedIds.add(message.id);
          void this.save();
        }
        continue;
      }
      // An interruption that arrives after the message has finished is out of date.
      if (isInterrupted && own && !isRunning(own)) continue;
      const isNew = !own;
      this.#place(record);
      this.#listener.onMessageChange(message, isNew);
      if (isNew && message.parent === leaf) leaf = message.id;
    }
    this.#chat = { ...chat, ...this.#unsavedFields, leaf };
    this.#listener.onChatChange(this.#chat);
  }

  /** Waits until no turn runs in this chat in any tab, as `acquireTurnLock` does. */
  lockForTurn(signal?: AbortSignal): ReturnType<typeof acquireTurnLock> {
    const isProbablyFree = !this.tree.all().some(isRunning);
    return acquireTurnLock(this.#chat.id, signal, { isProbablyFree });
  }

  /**
   * An orphan is a message that is still marked as running although its tab has died. A running
   * message may also belong to a live turn in another tab, so this waits for the chat's lock before it
   * closes orphans. It never rejects: an error goes to the listener.
   */
  async awaitOrphans(messages: readonly Message[]): Promise<void> {
    if (this.#isAwaitingOrphans || !messages.some(isRunning)) return;
    this.#isAwaitingOrphans = true;
    try {
      await withTurnLock(this.#chat.id, () => this.closeOrphans());
    } catch (error) {
      this.#listener.onWriteEnd(error);
    }
    this.#isAwaitingOrphans = false;
  }

  /** Marks every running message as interrupted. The caller must hold the chat's lock. */
  async closeOrphans(): Promise<void> {
    if (!this.tree.all().some(isRunning)) return;
    const [chat, records] = await Promise.all([
      this.#store.chat(this.#chat.id),
      this.#store.records(this.#chat.id),
    ]);
    if (chat) this.absorb(chat, records);
    for (const message of this.tree.all().filter(isRunning))
      if (!this.#liveIds.has(message.id)) this.#put(markInterrupted(message));
    await this.save();
  }

  /**
   * Saves any changes, and returns whether the latest write succeeded, even if that began earlier.
   * An error goes to the listener.
   */
  save(): Promise<boolean> {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    if (!this.isSaved && !this.#isBlank) this.#lastWrite = this.#write();
    return this.#lastWrite;
  }

  async #write(): Promise<boolean> {
    const changes = this.#unsavedFields;
    const ids = [...this.#unsavedIds];
    this.#unsavedFields = {};
    this.#unsavedIds.clear();
    try {
      await this.#store.saveChat(this.#chat.id, changes, this.#buildRecords(ids), () => ({
        chat: this.#chat,
        records: this.#buildRecords([...this.#positions.keys()]),
      }));
      this.#hasFailed = false;
      if (this.#unsavedIds.size === 0) this.#listener.onWriteEnd();
      return true;
    } catch (error) {
      const keys = Object.keys({ ...changes, ...this.#unsavedFields }) as (keyof Chat)[];
      this.#unsavedFields = Object.fromEntries(keys.map((key) => [key, this.#chat[key]]));
      for (const id of ids) this.#unsavedIds.add(id);
      this.#hasFailed = true;
      this.#listener.onWriteEnd(error);
      return false;
    }
  }

  /** If the stored leaf is not a message of this chat, the newest message takes its place. */
  #findValidLeaf(): string | null {
    const { leaf } = this.#chat;
    return leaf === null || this.tree.get(leaf) ? leaf : (this.tree.all().at(-1)?.id ?? null);
  }

  #change(changes: Partial<Chat>): void {
    this.#chat = { ...this.#chat, ...changes };
    this.#unsavedFields = { ...this.#unsavedFields, ...changes };
    this.#listener.onChatChange(this.#chat);
  }

  #put(message: Message): void {
    const position = this.#positions.get(message.id);
    this.#isBlank = false;
    this.#place({ position: position ?? this.#nextPosition, message });
    this.#unsavedIds.add(message.id);
    this.#listener.onMessageChange(message, position === undefined);
  }

  #place({ position, message }: Omit<MessageRecord, 'chat'>): void {
    this.tree.put(message);
    this.#positions.set(message.id, position);
    this.#nextPosition = Math.max(this.#nextPosition, position + 1);
  }

  #buildRecords(ids: string[]): MessageRecord[] {
    return ids.flatMap((id) => {
      const message = this.tree.get(id);
      const position = this.#positions.get(id);
      return message && position !== undefined ? { chat: this.#chat.id, position, message } : [];
    });
  }
}

function isRunning(message: Message): boolean {
  return isGenerated(message) && message.running === true;
}
