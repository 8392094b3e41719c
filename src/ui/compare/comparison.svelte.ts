import { collectSetups, type Message, type Settings } from '../../agent';
import type { ModelInfo } from '../../models/server/model-info';
import { recordedSettings } from '../../workbench/library/setup';
import { askBeforeRepeatedWrites } from '../../workbench/turn/repeated-writes';
import type { Session } from '../state/chat/session.svelte';
import type { ConnectionState } from '../state/connection/connection.svelte';

export const MAX_ANSWERS = 4;

/** A model that answers for the chat's own agent, or another agent or scenario. */
export type Candidate = { label: string } & (
  { model: ModelInfo } | { cast: Pick<Settings, 'agent' | 'scenario'> }
);

type Answerer = Pick<Settings, 'model' | 'agent' | 'scenario' | 'oneModel'>;

/**
 * The answers to one question, each a branch of the chat. They are made one after another, because
 * models that share a machine would slow each other down, and their times would mean nothing.
 */
export class Comparison {
  /** The id of the user's message. Absent until the composer's text has been sent. */
  #prompt = $state<string>();
  #waiting = $state.raw<Candidate[]>([]);
  #isRunning = $state(false);
  #leafBefore: string | null = null;
  readonly #session: Session;
  readonly #connection: ConnectionState;
  /** Who answered before the comparison. Each candidate changes only the model, or only the agent. */
  readonly #original: Answerer;

  constructor(session: Session, connection: ConnectionState, prompt: string | undefined) {
    this.#session = session;
    this.#connection = connection;
    this.#prompt = prompt;
    this.#original = {
      ...session.chat.settings,
      model: session.chat.settings.model ?? session.model?.name,
    };
  }

  get question(): Message | undefined {
    const { branch, writer } = this.#session;
    return branch.path.length > 0 ? writer.tree.get(this.#findPrompt() ?? null) : undefined;
  }

  get waiting(): readonly Candidate[] {
    return this.#waiting;
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  /** The messages of each answer, oldest answer first. */
  get answers(): Message[][] {
    const { branch, writer } = this.#session;
    const prompt = this.question?.id;
    return (prompt ? branch.listChildren(prompt) : [])
      .map((first) => {
        const messages: Message[] = [];
        let message = writer.tree.get(first);
        while (message && message.role !== 'user') {
          messages.push(branch.withStreamedText(message));
          message = writer.tree.get(writer.tree.childrenOf(message.id).at(-1) ?? null);
        }
        return messages;
      })
      .filter((messages) => messages.length > 0);
  }

  /** Ends early if a turn cannot start. The chat's `turns` then says why. */
  async ask(candidates: Candidate[]): Promise<void> {
    const { turns, chat } = this.#session;
    this.#waiting = candidates;
    this.#isRunning = true;
    this.#leafBefore = chat.leaf;
    for (let next = candidates[0]; next; next = this.#waiting[0]) {
      this.#waiting = this.#waiting.slice(1);
      this.#switchTo('model' in next ? this.#withModel(next.model) : this.#withCast(next.cast));
      const others = this.answers.flat();
      await (this.#prompt
        ? turns.runFrom(this.#prompt, (library) => askBeforeRepeatedWrites(library, others))
        : turns.sendDraft());
      this.#prompt = this.#findPrompt();
      if (!this.#prompt || turns.error || turns.obstacle) this.cancel();
    }
    this.#isRunning = false;
  }

  /** The answers that have not begun are not made. */
  cancel(): void {
    this.#waiting = [];
  }

  /** Shows an answer's branch, and has its model and agent answer from now on. */
  continueWith([first]: readonly Message[]): void {
    if (first?.role !== 'assistant') return;
    const session = this.#session;
    const recorded = recordedSettings(collectSetups(session.writer.tree.pathTo(first.id)));
    if (first.setup) this.#switchTo(recorded);
    session.showBranch(first.id);
  }

  #withModel({ name }: ModelInfo): Answerer {
    const { agent, scenario } = this.#original;
    return { agent, scenario, model: name, oneModel: !!(agent ?? scenario) || undefined };
  }

  #withCast(cast: Answerer): Answerer {
    return { ...cast, model: this.#original.model };
  }

  #switchTo({ model, agent, scenario, oneModel }: Answerer): void {
    const { writer, chat } = this.#session;
    // A model in the page's address would answer in place of any other, until one is preferred.
    const info = this.#connection.choices.find(({ name }) => name === model);
    if (info) this.#connection.prefer(info);
    const keepsCast = agent === chat.settings.agent && scenario === chat.settings.scenario;
    const settings = { ...chat.settings, model, agent, scenario, oneModel };
    void writer.update({ settings, ...(!keepsCast && { cast: undefined }) });
  }

  /** While the first answer to a new question is being made, the question is the message after the old leaf. */
  #findPrompt(): string | undefined {
    if (this.#prompt || !this.#isRunning) return this.#prompt;
    const { path } = this.#session.branch;
    return path.find(({ parent, role }) => parent === this.#leafBefore && role === 'user')?.id;
  }
}
