import { SvelteMap } from 'svelte/reactivity';
import { newId, UNTITLED, type Settings } from '../../../agent';
import type { StoreEvent } from '../../../store/store';
import type { Chat } from '../../../workbench/library/chat';
import { createTool } from '../library/new-tool';
import { Pane } from '../navigation/pane.svelte';
import { NEW_CHAT_DRAFT_KEY } from './draft.svelte';
import { Session, type LoadedChat, type SessionDependencies } from './session.svelte';

const PAGE_SIZE = 40;
/**
 * A chat is shown as soon as this many of its last messages have been read. The rest are read
 * afterwards.
 */
const FIRST_READ = 100;

/**
 * The list of chats, and the open sessions: the current one, and any that is running or has unsaved
 * changes.
 */
export class Chats {
  #listed = $state.raw<Chat[]>([]);
  #hasMore = $state(false);
  #current = $state.raw<Session>();
  #isMissing = $state(false);
  readonly pane = new Pane();
  readonly #sessions = new SvelteMap<string, Session>();
  readonly #deps: SessionDependencies;
  readonly #scenario?: string;
  #listLength = PAGE_SIZE;
  #requestedId?: string;

  /** `scenario` comes from the page's address, and applies to every new chat of this visit. */
  constructor(deps: SessionDependencies, scenario?: string) {
    this.#deps = deps;
    this.#scenario = scenario;
    const { draft } = this.#createEmptySession();
    void deps.store.draft(NEW_CHAT_DRAFT_KEY).then((stored) => draft.restore(stored));
    void this.reload();
  }

  /** The chats in the sidebar: pinned chats first, and then the newest. */
  get listed(): readonly Chat[] {
    return this.#listed;
  }

  get hasMore(): boolean {
    return this.#hasMore;
  }

  get current(): Session | undefined {
    return this.#current;
  }

  /** Whether the address names a chat that is not in this browser. */
  get isMissing(): boolean {
    return this.#isMissing;
  }

  /** Whether the page can be reloaded without losing anything. */
  get areIdle(): boolean {
    return [...this.#sessions.values()].every(({ isIdle }) => isIdle);
  }

  turnStatus(id: string): 'running' | 'waiting' | undefined {
    const session = this.#sessions.get(id);
    if (!session?.busy) return undefined;
    return session.questions.current ? 'waiting' : 'running';
  }

  async reload(): Promise<void> {
    const { store } = this.#deps;
    const [recent, pinned] = await Promise.all([
      store.recentChats(this.#listLength + 1),
      store.pinnedChats(),
    ]);
    this.#hasMore = recent.length > this.#listLength;
    const open = [...this.#sessions.values()].filter(({ isNew }) => !isNew).map(({ chat }) => chat);
    this.#setListed([...recent.slice(0, this.#listLength), ...pinned, ...open]);
  }

  listMore(): Promise<void> {
    this.#listLength += PAGE_SIZE * 5;
    return this.reload();
  }

  /** Shows a stored chat, or a new chat if there is no id. */
  async open(id: string | undefined): Promise<void> {
    this.#requestedId = id;
    const existing = id
      ? this.#sessions.get(id)
      : [...this.#sessions.values()].find(({ isNew }) => isNew);
    if (existing || !id) return this.#show(existing ?? this.#createEmptySession());
    const { store } = this.#deps;
    const [chat, records, draft] = await Promise.all([
      store.chat(id),
      store.lastRecords(id, FIRST_READ),
      store.draft(id),
    ]);
    // Another chat may have been opened while this one was being read.
    if (this.#requestedId === id)
      this.#show(this.#sessions.get(id) ?? (chat && this.#createSession({ chat, records, draft })));
  }

  /** Goes to a chat and, if a message is given, scrolls to that message on whichever branch it is. */
  async reveal(id: string, message?: string): Promise<void> {
    await this.open(id);
    this.#deps.router.go({ screen: 'chat', id });
    const session = this.#sessions.get(id);
    if (!session || !message) return;
    await session.loaded;
    session.reveal(message);
  }

  startNew(): void {
    this.#deps.router.go({ screen: 'chat' });
    void this.open(undefined);
    this.#current?.focus();
  }

  /** Starts a chat with a scenario, or with one agent. */
  startWith(choice: Pick<Settings, 'scenario' | 'agent'>): void {
    this.startNew();
    this.#current?.configure({ scenario: undefined, agent: undefined, ...choice });
  }

  async remove(session: Session): Promise<void> {
    const { store, notices } = this.#deps;
    const { id, title } = session.chat;
    await Promise.all([session.turns.stop(), session.loaded]);
    await session.writer.save();
    const deleting = store.deleteChat(id);
    if (!(await notices.saving(deleting))) return;
    const restore = await deleting;
    if (this.#current === session) this.startNew();
    this.#sessions.delete(id);
    await this.reload();
    const undo = async (): Promise<void> => {
      if (!restore || !(await notices.saving(restore()))) return;
      await this.reload();
      await this.reveal(id);
    };
    notices.show({ text: `Deleted “${title}”.`, action: restore && { label: 'Undo', run: undo } });
  }

  /** Saves all pending changes now, because the page may be about to close. */
  flush(): void {
    for (const session of this.#sessions.values()) void session.writer.save();
  }

  applyStoreEvent(event: StoreEvent): void {
    if (event.type === 'chat') {
      this.#setListed([...this.#listed, event.chat]);
      this.#sessions.get(event.chat.id)?.applyRemoteChange(event.chat, event.records);
    }
    if (event.type === 'shelf')
      this.#sessions.get(event.owner.replace(/^files /, ''))?.folder.markChanged();
    const deleted = event.type === 'chat-deleted' ? this.#sessions.get(event.id) : undefined;
    if (deleted?.isIdle && !deleted.draft.text) {
      this.#sessions.delete(deleted.chat.id);
      if (this.#current === deleted) this.#show(undefined);
    }
    if (event.type === 'imported' || event.type === 'chat-deleted') void this.reload();
  }

  /** Adds an example tool, enables it in a chat, and opens it in the pane. */
  async addExampleTool(session: Session): Promise<void> {
    const { library } = this.#deps;
    await library.ready;
    const key = createTool(library);
    if (session.chat.tools) session.setEnabled([key], true);
    this.pane.edit(key);
  }

  #createEmptySession(): Session {
    const now = Date.now();
    const chat = {
      id: newId(),
      title: UNTITLED,
      createdAt: now,
      updatedAt: now,
      leaf: null,
      settings: this.#scenario ? { scenario: this.#scenario } : {},
    };
    return this.#createSession({ chat, records: [], draft: {}, isNew: true });
  }

  #createSession(loaded: LoadedChat): Session {
    const session = new Session(this.#deps, loaded, (changed) =>
      this.#setListed([...this.#listed, changed]),
    );
    this.#sessions.set(loaded.chat.id, session);
    return session;
  }

  /** Makes a session the current one, and closes the others that are idle. */
  #show(session: Session | undefined): void {
    this.#current = session;
    this.#isMissing = !session;
    for (const [id, other] of this.#sessions)
      if (other !== session && !other.isNew && other.isIdle) this.#sessions.delete(id);
  }

  /** If an id occurs twice, the later chat wins. */
  #setListed(chats: Chat[]): void {
    const byId = Object.fromEntries(chats.map((chat) => [chat.id, chat]));
    this.#listed = Object.values(byId).sort(
      (a, b) => (b.pinnedAt ?? -1) - (a.pinnedAt ?? -1) || b.updatedAt - a.updatedAt,
    );
  }
}
