import { checkMessageSize, titleFrom } from '../../agent/conversation';
import { newId } from '../../agent/id';
import { endingOf, type Message } from '../../agent/message';
import { messageOf } from '../../agent/result';
import type { Settings } from '../../agent/settings';
import type { ModelInfo } from '../../models/catalog';
import type { MessageRecord } from '../../store/database';
import { isRunning, Journal } from '../../store/journal';
import { withTurnLock } from '../../store/turn-lock';
import type { Chat } from '../../workbench/chat';
import { policiesOn, switchInChat, toolsOn } from '../../workbench/library';
import { fitToModel, needsConsent } from '../../workbench/model-choice';
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';
import { announcementOf } from '../transcript/endings';
import { Branch } from './branch.svelte';

/** An open chat, and the commands that can be given to it. Its turn goes on when another is shown. */
export class Session {
  chat: Chat;
  draft = $state('');
  /** Why the latest command was not carried out. */
  refusal = $state<string>();
  /** Why the latest write failed, while something is still unwritten. */
  saveError = $state.raw<unknown>();
  /** Counts the commands after which the composer should have the focus. */
  focusRequests = $state(0);
  readonly journal: Journal;
  readonly branch: Branch;
  #turn = $state.raw<AbortController>();
  #awaitsOrphans = false;
  readonly #services: Services;

  constructor(
    services: Services,
    chat: Chat,
    records: MessageRecord[],
    onListed: (chat: Chat) => void,
  ) {
    this.#services = services;
    this.chat = $state.raw(chat);
    this.journal = new Journal(services.store, chat, records, {
      chat: (changed) => {
        this.chat = changed;
        this.branch.show(changed.leaf);
        if (!this.isNew) onListed(changed);
      },
      message: (message, isNew) => this.branch.change(message, isNew),
      saved: (error) => (this.saveError = error),
    });
    this.branch = new Branch(this.journal.tree, chat.leaf);
    this.#closeOrphans(records);
  }

  get isNew(): boolean {
    return this.chat.leaf === null && this.chat.extra === undefined;
  }

  get busy(): boolean {
    return this.#turn !== undefined;
  }

  /** Closing it would lose nothing. */
  get isAtRest(): boolean {
    return !this.busy && !this.draft && !this.saveError;
  }

  get model(): ModelInfo | undefined {
    return this.#services.connection.modelFor(this.chat.settings.model);
  }

  focus(): void {
    this.focusRequests++;
  }

  type(text: string): void {
    this.draft = text;
    this.refusal = undefined;
  }

  configure(changes: Settings): void {
    void this.journal.update({ settings: { ...this.chat.settings, ...changes } });
  }

  chooseModel(model: ModelInfo): void {
    this.#services.connection.prefer(model);
    this.configure({ model: model.name });
    this.refusal = undefined;
  }

  switch(key: string, on: boolean): void {
    void this.journal.update(switchInChat(this.#services.library, this.chat, key, on));
  }

  /** Shows the branch that goes through a message. */
  showBranch(id: string): void {
    void this.journal.update({ leaf: this.journal.tree.leafUnder(id) });
  }

  /** The draft is cleared only once it has become a message. */
  async send(content = this.draft): Promise<void> {
    const sized = checkMessageSize(content);
    if (!sized.ok) this.refusal = sized.message;
    if (!sized.ok || !content.trim()) return;
    await this.#run(async () => {
      const { router } = this.#services;
      const { isNew, chat } = this;
      const message = {
        id: newId(),
        parent: chat.leaf,
        role: 'user',
        content,
        createdAt: Date.now(),
      } as const;
      if (this.draft.startsWith(content)) this.draft = this.draft.slice(content.length);
      const added = this.journal.add(
        message,
        isNew ? { title: titleFrom(content), createdAt: message.createdAt } : {},
      );
      if (isNew && router.route.screen === 'chat' && !router.route.id)
        router.go({ screen: 'chat', id: chat.id }, 'replaceState');
      await added;
      return message.id;
    });
  }

  /** Asks the model again after a message. What followed it stays, as another branch. */
  runFrom(id: string | null, runWrittenCalls?: 'once'): Promise<void> {
    return this.#run(() => Promise.resolve(id), runWrittenCalls);
  }

  stop(): void {
    this.#turn?.abort();
    this.focus();
  }

  absorb(chat: Chat, records: MessageRecord[]): void {
    this.journal.absorb(chat, records);
    this.#closeOrphans(records);
  }

  /** `prepare` is called once a model is at hand, and gives the message to go on from. */
  async #run(prepare: () => Promise<string | null>, runWrittenCalls?: 'once'): Promise<void> {
    if (this.busy) return;
    const { signal } = (this.#turn = new AbortController());
    this.refusal = undefined;
    this.focus();
    try {
      const stopped = new Promise<undefined>(
        (resolve) => (signal.onabort = () => resolve(undefined)),
      );
      const model = await Promise.race([this.#findModel(), stopped]);
      if (!model) return;
      const from = await prepare();
      await withTurnLock(
        this.chat.id,
        () => this.#take(model, from, signal, runWrittenCalls),
        signal,
      );
    } catch (error) {
      this.refusal = `The turn could not go on: ${messageOf(error)}`;
    } finally {
      this.#turn = undefined;
      this.#closeOrphans(this.branch.path.map((message) => ({ message })));
    }
  }

  async #findModel(): Promise<ModelInfo | undefined> {
    const { connection, library, preferences } = this.#services;
    await library.ready;
    const connected = this.model === DEMO || (await connection.ready());
    const { model } = this;
    if (!model || (!connected && model !== DEMO))
      this.refusal = 'There is no model to answer yet. Your text is kept.';
    else if (needsConsent(model, preferences.models))
      this.refusal = 'Agree to the cloud model first, or pick another. Your text is kept.';
    else return model;
    return undefined;
  }

  async #take(
    info: ModelInfo,
    from: string | null,
    signal: AbortSignal,
    once?: 'once',
  ): Promise<void> {
    const { connection, library, preferences, notices } = this.#services;
    const { journal } = this;
    const [{ takeTurn }, sandbox, model] = await Promise.all([
      import('../../workbench/turn'),
      this.#services.sandbox(),
      connection.connect(info),
    ]);
    await journal.closeOrphans();

    const offered = toolsOn(library, this.chat);
    const policies = policiesOn(library, this.chat).map(({ definition }) => definition);
    await journal.update({
      tools: offered.map(({ key }) => key),
      settings: { ...this.chat.settings, model: info.name },
    });
    const { tools, settings } = fitToModel(
      info,
      offered.map(({ definition }) => definition),
      this.chat.settings,
    );
    const runWrittenCalls = preferences.models.writesCalls?.includes(info.name) ? 'always' : once;
    await journal.record(
      takeTurn(
        { sandbox, tools, policies, conversation: this.chat.id, signal },
        { history: journal.tree.pathTo(from), model, settings, runWrittenCalls },
      ),
    );

    const last = this.branch.path.at(-1);
    const ending = endingOf(last);
    if (last && ending) notices.announce(announcementOf(last, ending));
    if (ending?.kind === 'failed' && ending.failure.kind === 'unreachable') void connection.check();
  }

  /** A message that is running belongs to another tab's turn, or to one that died. The lock tells which. */
  #closeOrphans(records: readonly { message: Message }[]): void {
    if (this.#awaitsOrphans || !records.some(({ message }) => isRunning(message))) return;
    this.#awaitsOrphans = true;
    void withTurnLock(this.chat.id, () => this.journal.closeOrphans()).finally(
      () => (this.#awaitsOrphans = false),
    );
  }
}
