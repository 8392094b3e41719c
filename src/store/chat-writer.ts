import {
  applyEvent,
  canBeSavedLater,
  isGenerated,
  markInterrupted,
  Tree,
  type Message,
  type TurnEvent,
} from '../agent';
import type { Chat } from '../workbench/library/chat';
import type { MessageRecord } from './database';
import type { Store } from './store';
import { withTurnLock } from './turn-lock';

/** At most this much of a streaming reply is lost if the tab dies without warning. */
const DELTA_SAVE_MS = 200;

/** Few enough to be read without a pause that shows. */
const RECORDS_AT_ONCE = 500;

interface RecordCallbacks {
  onEvent?: (event: TurnEvent) => void;
  onUnsavedCall?: () => void;
}

export interface ChatListener {
  /** The chat's own fields have changed. */
  onChatChange(chat: Chat): void;
  /** A message has changed, or, with `isNew`, been added. */
  onMessageChange(message: Message, isNew: boolean): void;
  /** A write has ended: with nothing if all is saved, else with the error. */
  onWriteEnd(error?: unknown): void;
}

/**
 * A chat that is open. It changes in memory first and is written behind, so a write that fails
 * takes nothing from the screen, and is made good by the next one that works.
 */
export class ChatWriter {
  readonly tree = new Tree();
  #chat: Chat;
  readonly #store: Store;
  readonly #watcher: ChatListener;
  readonly #positions = new Map<string, number>();
  #nextPosition = 0;
  /** The messages before this position have not been read. */
  #firstPosition: number;
  /** A new chat is not stored before there is something in it. */
  #isBlank: boolean;
  #changes: Partial<Chat> = {};
  readonly #changed = new Set<string>();
  #timer?: ReturnType<typeof setTimeout>;
  #awaitsOrphans = false;
  #hasFailed = false;
  #lastWrite = Promise.resolve(true);

  constructor(
    store: Store,
    chat: Chat,
    records: readonly MessageRecord[],
    watcher: ChatListener,
    isBlank = false,
  ) {
    this.#isBlank = isBlank;
    this.#store = store;
    this.#chat = chat;
    this.#watcher = watcher;
    this.#firstPosition = records[0]?.position ?? 0;
    for (const record of records) this.#place(record);
    if (this.#firstPosition === 0) this.#chat = { ...chat, leaf: this.#soundLeaf() };
  }

  get chat(): Chat {
    return this.#chat;
  }

  /** Whether the latest write failed. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  get isSaved(): boolean {
    return this.#changed.size === 0 && Object.keys(this.#changes).length === 0;
  }

  /** Reads what comes before the records that it was opened with. */
  async readEarlier(): Promise<void> {
    const earlier: MessageRecord[] = [];
    for (let from = 0; from < this.#firstPosition; from += RECORDS_AT_ONCE) {
      const to = Math.min(from + RECORDS_AT_ONCE, this.#firstPosition);
      earlier.push(...(await this.#store.records(this.#chat.id, from, to)));
    }
    this.#firstPosition = 0;
    if (earlier.length === 0) return;
    for (const { position, message } of earlier) this.#positions.set(message.id, position);
    this.tree.prepend(earlier.map(({ message }) => message));
    const leaf = this.#soundLeaf();
    if (leaf !== this.#chat.leaf) this.#change({ leaf });
  }

  /** Stores a chat although it has no message. */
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
    for await (const event of events) {
      onEvent?.(event);
      const before = this.tree.get(event.id);
      const message = applyEvent(before, event);
      this.#put(message);
      // The user may have gone to another branch meanwhile, and is left there.
      if (!before && (!last || message.parent === this.#chat.leaf)) {
        this.#change({ leaf: message.id, updatedAt: event.at });
      }
      last = message;
      if (canBeSavedLater(event)) this.#timer ??= setTimeout(() => void this.save(), DELTA_SAVE_MS);
      else if (!(await this.save()) && event.type === 'call-start') onUnsavedCall?.();
    }
    return last;
  }

  /** Takes in what another tab has written. What this one has yet to write stands. */
  absorb(chat: Chat, records: readonly MessageRecord[]): void {
    let { leaf } = this.#chat;
    for (const record of records) {
      const { message } = record;
      if (this.#changed.has(message.id)) continue;
      const isNew = !this.tree.get(message.id);
      this.#place(record);
      this.#watcher.onMessageChange(message, isNew);
      if (isNew && message.parent === leaf) leaf = message.id;
    }
    this.#chat = { ...chat, ...this.#changes, leaf };
    this.#watcher.onChatChange(this.#chat);
  }

  /** A message that is running belongs to another tab's turn, or to one that died. The lock tells which. */
  awaitOrphans(messages: readonly Message[]): void {
    if (this.#awaitsOrphans || !messages.some(isRunning)) return;
    this.#awaitsOrphans = true;
    withTurnLock(this.#chat.id, () => this.closeOrphans())
      .catch((error: unknown) => this.#watcher.onWriteEnd(error))
      .finally(() => (this.#awaitsOrphans = false));
  }

  /** Marks as interrupted all that still runs. For when no turn can be running, in any tab. */
  async closeOrphans(): Promise<void> {
    if (!this.tree.all().some(isRunning)) return;
    const [chat, records] = await Promise.all([
      this.#store.chat(this.#chat.id),
      this.#store.records(this.#chat.id),
    ]);
    if (chat) this.absorb(chat, records);
    for (const message of this.tree.all().filter(isRunning)) this.#put(markInterrupted(message));
    await this.save();
  }

  /** Gives whether it worked, though the write was begun earlier. It does not throw: the watcher is told. */
  save(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.isSaved && !this.#isBlank) this.#lastWrite = this.#write();
    return this.#lastWrite;
  }

  async #write(): Promise<boolean> {
    const [changes, ids] = [this.#changes, [...this.#changed]];
    this.#changes = {};
    this.#changed.clear();
    try {
      await this.#store.saveChat(this.#chat.id, changes, this.#recordsOf(ids), () => ({
        chat: this.#chat,
        records: this.#recordsOf([...this.#positions.keys()]),
      }));
      this.#hasFailed = false;
      if (this.#changed.size === 0) this.#watcher.onWriteEnd();
      return true;
    } catch (error) {
      const keys = Object.keys({ ...changes, ...this.#changes }) as (keyof Chat)[];
      this.#changes = Object.fromEntries(keys.map((key) => [key, this.#chat[key]]));
      for (const id of ids) this.#changed.add(id);
      this.#hasFailed = true;
      this.#watcher.onWriteEnd(error);
      return false;
    }
  }

  /** Where the stored leaf is no message of the chat, the newest takes its place. */
  #soundLeaf(): string | null {
    const { leaf } = this.#chat;
    return leaf === null || this.tree.get(leaf) ? leaf : (this.tree.all().at(-1)?.id ?? null);
  }

  #change(changes: Partial<Chat>): void {
    this.#chat = { ...this.#chat, ...changes };
    this.#changes = { ...this.#changes, ...changes };
    this.#watcher.onChatChange(this.#chat);
  }

  #put(message: Message): void {
    const position = this.#positions.get(message.id);
    this.#isBlank = false;
    this.#place({ position: position ?? this.#nextPosition, message });
    this.#changed.add(message.id);
    this.#watcher.onMessageChange(message, position === undefined);
  }

  #place({ position, message }: Omit<MessageRecord, 'chat'>): void {
    this.tree.put(message);
    this.#positions.set(message.id, position);
    this.#nextPosition = Math.max(this.#nextPosition, position + 1);
  }

  #recordsOf(ids: string[]): MessageRecord[] {
    return ids.flatMap((id) => {
      const [message, position] = [this.tree.get(id), this.#positions.get(id)];
      return message && position !== undefined ? { chat: this.#chat.id, position, message } : [];
    });
  }
}

function isRunning(message: Message): boolean {
  return isGenerated(message) && message.running === true;
}
