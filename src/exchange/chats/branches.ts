import { failureContent, type Call, type Failure, type Message } from '../../agent';
import { joinParagraphs, type MessageDraft } from './drafts';

const NO_RESULT: Failure = { kind: 'stopped', message: 'The export has no result for this call.' };

interface OpenCall {
  /** The call's id in the other program. */
  foreignId: string;
  call: Call;
}

/** The end of a branch that is being built. Every child of a message continues from the same tip. */
export interface BranchTip {
  id: string | null;
  openCalls: OpenCall[];
  /** The call that was answered last. One call may have several results. */
  lastAnswered?: Call;
  /** A reply with nothing but thinking, which joins the reply after it. */
  pendingThinking?: MessageDraft & { role: 'assistant' };
  /** The cached result of `close`, so that siblings share the messages that it adds. */
  closed?: BranchTip;
}

/** Gives drafts their ids and parents, and pairs each call with its result. */
export class BranchBuilder {
  readonly messages: Message[] = [];
  #calls = 0;

  add(tip: BranchTip, draft: MessageDraft): BranchTip {
    if (draft.role === 'tool')
      return this.#answer(tip.pendingThinking ? this.close(tip) : tip, draft);
    if (draft.role !== 'assistant')
      return { id: this.#put(this.close(tip).id, draft), openCalls: [] };

    const { id } = tip.pendingThinking ? tip : this.close(tip);
    const thinking = joinParagraphs(tip.pendingThinking?.thinking, draft.thinking);
    const reply = { ...draft, ...(thinking && { thinking }) };
    if (!reply.content && !reply.calls && !reply.ending)
      return { id, openCalls: [], pendingThinking: reply };
    const openCalls = (reply.calls ?? []).map((call) => ({
      foreignId: call.id,
      call: { ...call, id: `imported_${++this.#calls}` },
    }));
    const calls = openCalls.map(({ call }) => call);
    return { id: this.#put(id, { ...reply, ...(reply.calls && { calls }) }), openCalls };
  }

  /**
   * Adds any pending thinking as a reply. A call is shown through its result, so an unanswered
   * call gets a placeholder.
   */
  close(tip: BranchTip): BranchTip {
    if (tip.closed) return tip.closed;
    let id = tip.pendingThinking ? this.#put(tip.id, tip.pendingThinking) : tip.id;
    for (const { call } of tip.openCalls) {
      const result = { content: failureContent(NO_RESULT), failure: NO_RESULT };
      id = this.#put(id, { role: 'tool', callId: call.id, name: call.name, ...result });
    }
    tip.closed = { id, openCalls: [] };
    return tip.closed;
  }

  #answer(
    { id, openCalls, lastAnswered }: BranchTip,
    { callId, name, ...result }: MessageDraft & { role: 'tool' },
  ): BranchTip {
    const matching =
      openCalls.find(({ foreignId }) => callId && foreignId === callId) ??
      openCalls.find(({ call }) => call.name === name) ??
      openCalls[0];
    const call = matching?.call ?? lastAnswered;
    const names = call ? { callId: call.id, name: call.name } : name && { name };
    return {
      id: this.#put(id, { ...result, ...names }),
      openCalls: openCalls.filter((candidate) => candidate !== matching),
      lastAnswered: call,
    };
  }

  #put(parent: string | null, draft: MessageDraft): string {
    const id = `m${this.messages.length + 1}`;
    this.messages.push({ id, parent, ...draft });
    return id;
  }
}
