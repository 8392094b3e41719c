import { SvelteMap } from 'svelte/reactivity';
import { newId, UNTITLED, type Settings } from '../../../agent';
import type { StoreEvent } from '../../../store/store';
import type { Chat } from '../../../workbench/library/chat';
import type { Services } from '../app';
import { Pane } from '../navigation/pane.svelte';
import { NEW_CHAT_DRAFT_KEY } from './draft.svelte';
import { Session, type LoadedChat } from './session.svelte';

const PAGE_SIZE = 40;
/** A chat is shown once this many of its last messages are read. The rest follow. */
const FIRST_READ = 100;

/** The list of chats, and those that are open: the one on show, and any with work in hand. */
export class Chats {
  /** The pinned ones, and then the newest. */
  listed = $state.raw<Chat[]>([]);
  hasMore = $state(false);
  current = $state.raw<Session>();
  /** The address names a chat that is not in this browser. */
  isMissing = $state(false);
  readonly pane = new Pane();
  readonly #sessions = new SvelteMap<string, Session>();
  readonly #services: Services;
  readonly #scenario?: string;
  #listLength = PAGE_SIZE;
  #requestedId?: string;

  /** `scenario` is that of the new chats of this visit. */
  constructor(services: Services, scenario?: string) {
    this.#services = services;
    this.#scenario = scenario;
    const { draft } = this.#createEmptySession();
    void services.store.draft(NEW_CHAT_DRAFT_KEY).then((left) => draft.restore(left));
    void this.reload();
  }

  /** Reloading the page would lose nothing. */
  get areIdle(): boolean {
    return [...this.#sessions.values()].every(({ isIdle }) => isIdle);
  }

  turnStatus(id: string): 'running' | 'waiting' | undefined {
    const session = this.#sessions.get(id);
    if (!session?.busy) return undefined;
    return session.questions.current ? 'waiting' : 'running';
  }

  async reload(): Promise<void> {
    const { store } = this.#services;
    const [recent, pinned] = await Promise.all([
      store.recentChats(this.#listLength + 1),
      store.pinnedChats(),
    ]);
    this.hasMore = recent.length > this.#listLength;
    const open = [...this.#sessions.values()].flatMap(({ chat, isNew }) => (isNew ? [] : chat));
    this.#setListed([...recent.slice(0, this.#listLength), ...pinned, ...open]);
  }

  listMore(): Promise<void> {
    this.#listLength += PAGE_SIZE * 5;
    return this.reload();
  }

  /** Shows a chat, or with no id a new one. */
  async open(id: string | undefined): Promise<void> {
    this.#requestedId = id;
    const known = id
      ? this.#sessions.get(id)
      : [...this.#sessions.values()].find(({ isNew }) => isNew);
    if (known || !id) return this.#show(known ?? this.#createEmptySession());
    const { store } = this.#services;
    const [chat, records, draft] = await Promise.all([
      store.chat(id),
      store.lastRecords(id, FIRST_READ),
      store.draft(id),
    ]);
    if (this.#requestedId === id)
      this.#show(this.#sessions.get(id) ?? (chat && this.#createSession({ chat, records, draft })));
  }

  /** Goes to a chat, and in it to a message, on whatever branch that is. */
  async reveal(id: string, message?: string): Promise<void> {
    await this.open(id);
    this.#services.router.go({ screen: 'chat', id });
    const session = this.#sessions.get(id);
    if (!session || !message) return;
    await session.loaded;
    if (!session.branch.path.some((shown) => shown.id === message)) session.showBranch(message);
    session.revealed = message;
  }

  startNew(): void {
    this.#services.router.go({ screen: 'chat' });
    void this.open(undefined);
    this.current?.focus();
  }

  /** Starts a chat with a scenario, or with one agent. */
  startWith(choice: Pick<Settings, 'scenario' | 'agent'>): void {
    this.startNew();
    this.current?.configure({ scenario: undefined, agent: undefined, ...choice });
  }

  async remove(session: Session): Promise<void> {
    const { store, notices } = this.#services;
    const { id, title } = session.chat;
    await Promise.all([session.turns.stop(), session.loaded]);
    await session.writer.save();
    const deleting = store.deleteChat(id);
    if (!(await notices.saving(deleting))) return;
    const restore = await deleting;
    if (this.current === session) this.startNew();
    this.#sessions.delete(id);
    await this.reload();
    const undo = async (): Promise<unknown> =>
      restore && (await notices.saving(restore())) && this.reload().then(() => this.reveal(id));
    notices.show({ text: `Deleted “${title}”.`, action: restore && { label: 'Undo', run: undo } });
  }

  /** Writes what is held back, because the page may be about to go. */
  flush(): void {
    for (const session of this.#sessions.values()) void session.writer.save();
  }

  applyStoreEvent(news: StoreEvent): void {
    if (news.type === 'chat') {
      this.#setListed([...this.listed, news.chat]);
      this.#sessions.get(news.chat.id)?.applyRemoteChange(news.chat, news.records);
    }
    if (news.type === 'shelf')
      this.#sessions.get(news.owner.replace(/^files /, ''))?.folder.markChanged();
    const gone = news.type === 'chat-deleted' ? this.#sessions.get(news.id) : undefined;
    if (gone?.isIdle && !gone.draft.text) {
      this.#sessions.delete(gone.chat.id);
      if (this.current === gone) this.#show(undefined);
    }
    if (news.type === 'imported' || news.type === 'chat-deleted') void this.reload();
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

  #createSession(opened: LoadedChat): Session {
    const session = new Session(this.#services, opened, (changed) =>
      this.#setListed([...this.listed, changed]),
    );
    this.#sessions.set(opened.chat.id, session);
    return session;
  }

  #show(session: Session | undefined): void {
    this.current = session;
    this.isMissing = !session;
    for (const [id, other] of this.#sessions)
      if (other !== session && !other.isNew && other.isIdle) this.#sessions.delete(id);
  }

  /** Of two with one id, the later counts. */
  #setListed(chats: Chat[]): void {
    const byId = Object.fromEntries(chats.map((chat) => [chat.id, chat]));
    this.listed = Object.values(byId).sort(
      (a, b) => (b.pinnedAt ?? -1) - (a.pinnedAt ?? -1) || b.updatedAt - a.updatedAt,
    );
  }
}
