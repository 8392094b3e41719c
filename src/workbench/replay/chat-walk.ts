import {
  buildPrompt,
  CallCounters,
  collectSetups,
  findDenial,
  SourceFinder,
  Tree,
  unansweredMessages,
  withRetrieval,
  type Facts,
  type Message,
  type Reply,
  type Subject,
  type Verdict,
} from '../../agent';
import { findLastImported, type Chat } from '../library/chat';
import { recordedSettings } from '../library/setup';
import { subjectsOfCall, type StoredSubject } from './stored-subjects';

export interface SavedChat {
  chat: Chat;
  /** A message must come after its parent. */
  messages: Message[];
}

/** What is known of a branch after one of its messages. */
interface BranchState {
  facts: Facts;
  latestReply?: { reply: Reply; factsAtReply: Facts };
}

/** Goes through a chat's messages once. Each message starts from its parent's state, so the cost is linear. */
export class ChatWalk {
  readonly #withInput: boolean;
  readonly #chat: Chat;
  readonly #tree: Tree;
  readonly #states = new Map<string | null, BranchState>();
  /** The messages that a denial would have kept out of later prompts. */
  readonly #deniedIds = new Set<string>();

  /** `withInput` also gives the subjects of the `input` point, for which the whole prompt is built at every step. */
  constructor({ chat, messages }: SavedChat, { withInput }: { withInput: boolean }) {
    this.#withInput = withInput;
    this.#chat = chat;
    this.#tree = new Tree(messages);
  }

  /** Returns the subjects that a message gives policies, and the agent that was active. */
  visit(message: Message): { agent?: string; subjects: Iterable<StoredSubject> } {
    const before = this.#states.get(message.parent) ?? { facts: new CallCounters().facts };
    const { facts } = before;
    const counters = new CallCounters(facts);
    counters.addMessage(message);
    const latestReply =
      message.role === 'assistant' ? { reply: message, factsAtReply: facts } : before.latestReply;
    this.#states.set(message.id, { facts: counters.facts, latestReply });

    const agent = latestReply?.reply.agent;
    if (message.role === 'assistant')
      return { agent, subjects: this.#subjectsOfReply(message, facts) };
    if (message.role === 'tool' && latestReply)
      return {
        agent,
        subjects: subjectsOfCall(message, {
          ...latestReply,
          facts,
          getFinder: () => this.#createFinder(latestReply.reply),
        }),
      };
    return { subjects: [] };
  }

  noteVerdict(subject: Subject, { decisions, masks = [] }: Verdict): void {
    if (subject.point !== 'input' || !findDenial(decisions)) return;
    const denied = [
      ...unansweredMessages(subject.messages),
      ...masks.filter((mask) => mask.denied),
    ];
    for (const { id } of denied) this.#deniedIds.add(id);
  }

  /** Uses what the reply's turn recorded. Nothing is known to be typed in an imported chat that has no recording. */
  #createFinder(reply: Reply): SourceFinder {
    const branch = this.#tree.pathTo(reply.parent);
    const setups = collectSetups([...branch, reply]);
    const setup = setups.at(-1);
    return new SourceFinder(branch, {
      retrieval: reply.retrieval,
      system: (setup ? recordedSettings(setups) : this.#chat.settings).system,
      importedThrough: setup ? setup.importedThrough : findLastImported(this.#chat, branch),
    });
  }

  *#subjectsOfReply(reply: Reply, facts: Facts): Generator<StoredSubject> {
    if (!reply.summary && this.#withInput) {
      const branch = this.#tree.pathTo(reply.parent).filter(({ id }) => !this.#deniedIds.has(id));
      yield {
        facts,
        subject: {
          point: 'input',
          messages: buildPrompt(withRetrieval(branch, reply.retrieval), this.#chat.settings),
        },
      };
    }
    if (reply.content || reply.calls)
      yield { facts, subject: { point: 'output', content: reply.content } };
  }
}
