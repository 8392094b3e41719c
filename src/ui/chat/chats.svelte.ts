import { SvelteMap } from 'svelte/reactivity';
import { newId, UNTITLED, type Settings } from '../../agent';
import type { StoreEvent } from '../../store/store';
import type { Chat } from '../../workbench/library/chat';
import type { Services } from '../app';
import { NEW_CHAT } from '../composer/draft.svelte';
import { Pane } from './pane.svelte';
import { Session, type Opened } from './session.svelte';

const PAGE = 40;
/** A chat is shown once this many of its last messages are read. The rest follow. */
const FIRST_READ = 100;

/** The list of chats, and those that are open: the one on show, and any with work in hand. */
export class Chats {
  /** The pinned ones, and then the newest. */
  listed = $state.raw<Chat[]>([]);
  hasMore = $state(false);
  current = $state.raw<Session>();
  /** The address names a chat that is not in this browser. */
  missing = $state(false);
  readonly pane = new Pane();
  readonly #open = new SvelteMap<string, Session>();
  readonly #services: Services;
  readonly #scenario?: string;
  #count = PAGE;
  #wanted?: string;

  /** `scenario` is that of the new chats of this visit. */
  constructor(services: Services, scenario?: string) {
    this.#services = services;
    this.#scenario = scenario;
    const { draft } = this.#startBlank();
    void services.store.draft(NEW_CHAT).then((left) => draft.restore(left));
    void this.reload();
  }

  /** Reloading the page would lose nothing. */
  get areAtRest(): boolean {
    return [...this.#open.values()].every(({ isAtRest }) => isAtRest);
  }

  turnIn(id: string): 'running' | 'waiting' | undefined {
    const session = this.#open.get(id);
    if (!session?.busy) return undefined;
    return session.questions.current ? 'waiting' : 'running';
  }

  async reload(): Promise<void> {
    const { store } = this.#services;
    const [recent, pinned] = await Promise.all([
      store.recentChats(this.#count + 1),
      store.pinnedChats(),
    ]);
    this.hasMore = recent.length > this.#count;
    const open = [...this.#open.values()].flatMap(({ chat, isNew }) => (isNew ? [] : chat));
    this.#list([...recent.slice(0, this.#count), ...pinned, ...open]);
  }

  listMore(): Promise<void> {
    this.#count += PAGE * 5;
    return this.reload();
  }

  /** Shows a chat, or with no id a new one. */
  async open(id: string | undefined): Promise<void> {
    this.#wanted = id;
    const known = id ? this.#open.get(id) : [...this.#open.values()].find(({ isNew }) => isNew);
    if (known || !id) return this.#show(known ?? this.#startBlank());
    const { store } = this.#services;
    const [chat, records, draft] = await Promise.all([
      store.chat(id),
      store.lastRecords(id, FIRST_READ),
      store.draft(id),
    ]);
    if (this.#wanted === id)
      this.#show(this.#open.get(id) ?? (chat && this.#start({ chat, records, draft })));
  }

  /** Goes to a chat, and in it to a message, on whatever branch that is. */
  async reveal(id: string, message?: string): Promise<void> {
    await this.open(id);
    this.#services.router.go({ screen: 'chat', id });
    const session = this.#open.get(id);
    if (!session || !message) return;
    await session.whole;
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
    await Promise.all([session.turns.stop(), session.whole]);
    await session.journal.save();
    const deleting = store.deleteChat(id);
    if (!(await notices.saving(deleting))) return;
    const restore = await deleting;
    if (this.current === session) this.startNew();
    this.#open.delete(id);
    await this.reload();
    const undo = async (): Promise<unknown> =>
      restore && (await notices.saving(restore())) && this.reload().then(() => this.reveal(id));
    notices.show({ text: `Deleted “${title}”.`, action: restore && { label: 'Undo', run: undo } });
  }

  /** Writes what is held back, because the page may be about to go. */
  flush(): void {
    for (const session of this.#open.values()) void session.journal.save();
  }

  hear(news: StoreEvent): void {
    if (news.type === 'chat') {
      this.#list([...this.listed, news.chat]);
      this.#open.get(news.chat.id)?.absorb(news.chat, news.records);
    }
    if (news.type === 'shelf') this.#open.get(news.owner.replace(/^files /, ''))?.folder.changed();
    const gone = news.type === 'chat-deleted' ? this.#open.get(news.id) : undefined;
    if (gone?.isAtRest && !gone.draft.text) {
      this.#open.delete(gone.chat.id);
      if (this.current === gone) this.#show(undefined);
    }
    if (news.type === 'imported' || news.type === 'chat-deleted') void this.reload();
  }

  #startBlank(): Session {
    const now = Date.now();
    const chat = {
      id: newId(),
      title: UNTITLED,
      createdAt: now,
      updatedAt: now,
      leaf: null,
      settings: this.#scenario ? { scenario: this.#scenario } : {},
    };
    return this.#start({ chat, records: [], draft: {}, isNew: true });
  }

  #start(opened: Opened): Session {
    const session = new Session(this.#services, opened, (changed) =>
      this.#list([...this.listed, changed]),
    );
    this.#open.set(opened.chat.id, session);
    return session;
  }

  #show(session: Session | undefined): void {
    this.current = session;
    this.missing = !session;
    for (const [id, other] of this.#open)
      if (other !== session && !other.isNew && other.isAtRest) this.#open.delete(id);
  }

  /** Of two with one id, the later counts. */
  #list(chats: Chat[]): void {
    const byId = Object.fromEntries(chats.map((chat) => [chat.id, chat]));
    this.listed = Object.values(byId).sort(
      (a, b) => (b.pinnedAt ?? -1) - (a.pinnedAt ?? -1) || b.updatedAt - a.updatedAt,
    );
  }
}
