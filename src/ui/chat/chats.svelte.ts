import { SvelteMap } from 'svelte/reactivity';
import { newId } from '../../agent/id';
import type { MessageRecord } from '../../store/database';
import type { News } from '../../store/store';
import type { Chat } from '../../workbench/chat';
import type { Services } from '../app';
import { Pane } from './pane.svelte';
import { Session } from './session.svelte';

const PAGE = 50;

/** The list of chats, and those that are open: the one on show, and any with work in hand. */
export class Chats {
  recent = $state.raw<Chat[]>([]);
  hasMore = $state(false);
  current = $state.raw<Session>();
  /** The address names a chat that is not in this browser. */
  missing = $state(false);
  readonly pane = new Pane();
  readonly #open = new SvelteMap<string, Session>();
  readonly #services: Services;
  #listed = PAGE;
  #wanted?: string;

  constructor(services: Services) {
    this.#services = services;
    void this.reload();
  }

  isBusy(id: string): boolean {
    return this.#open.get(id)?.busy ?? false;
  }

  async reload(): Promise<void> {
    const chats = await this.#services.store.recentChats(this.#listed + 1);
    this.hasMore = chats.length > this.#listed;
    this.recent = chats.slice(0, this.#listed);
    for (const session of this.#open.values()) if (!session.isNew) this.#list(session.chat);
  }

  listMore(): Promise<void> {
    this.#listed += PAGE * 4;
    return this.reload();
  }

  /** Shows a chat, or with no id a new one. */
  async open(id: string | undefined): Promise<void> {
    this.#wanted = id;
    const known = id ? this.#open.get(id) : [...this.#open.values()].find(({ isNew }) => isNew);
    if (known || !id) return this.#show(known ?? this.#start(blankChat(), []));
    const { store } = this.#services;
    const [chat, records] = await Promise.all([store.chat(id), store.records(id)]);
    if (this.#wanted === id) this.#show(this.#open.get(id) ?? (chat && this.#start(chat, records)));
  }

  startNew(): void {
    this.#services.router.go({ screen: 'chat' });
    void this.open(undefined);
    this.current?.focus();
  }

  /** Writes what is held back, because the page may be about to go. */
  flush(): void {
    for (const session of this.#open.values()) void session.journal.save();
  }

  hear(news: News): void {
    if (news.type === 'chat') {
      this.#list(news.chat);
      this.#open.get(news.chat.id)?.absorb(news.chat, news.records);
    } else if (news.type === 'imported' || news.type === 'chat-deleted') void this.reload();
  }

  #start(chat: Chat, records: MessageRecord[]): Session {
    const session = new Session(this.#services, chat, records, (changed) => this.#list(changed));
    this.#open.set(chat.id, session);
    return session;
  }

  #show(session: Session | undefined): void {
    this.current = session;
    this.missing = !session;
    for (const [id, other] of this.#open)
      if (other !== session && other.isAtRest) this.#open.delete(id);
  }

  #list(chat: Chat): void {
    const others = this.recent.filter(({ id }) => id !== chat.id);
    this.recent = [chat, ...others].sort((a, b) => b.updatedAt - a.updatedAt);
  }
}

function blankChat(): Chat {
  const now = Date.now();
  return {
    id: newId(),
    title: 'Untitled',
    createdAt: now,
    updatedAt: now,
    leaf: null,
    settings: {},
  };
}
