import { failureContent, type Call, type Failure, type Message } from '../../agent';
import { joinParagraphs, type MessageDraft } from './drafts';

const NO_RESULT: Failure = { kind: 'stopped', message: 'The export has no result for this call.' };

interface OpenCall {
  /** Its id in the other program. */
  foreignId: string;
  call: Call;
}

/** The end of a branch that is being built. Every child of a message goes on from the same one. */
export interface BranchTip {
  id: string | null;
  openCalls: OpenCall[];
  /** The call that was answered last. One call may have several results. */
  lastAnswered?: Call;
  /** A reply with nothing but thinking, which joins the reply after it. */
  pendingThinking?: MessageDraft & { role: 'assistant' };
  /** Kept, so that siblings share what `close` adds. */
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

  /** Writes out what is held. A call is drawn by its result, so one without is given a stand-in. */
  close(tip: BranchTip): BranchTip {
    if (tip.closed) return tip.closed;
    let id = tip.pendingThinking ? this.#put(tip.id, tip.pendingThinking) : tip.id;
    for (const { call } of tip.openCalls) {
      const result = { content: failureContent(NO_RESULT), failure: NO_RESULT };
      id = this.#put(id, { role: 'tool', callId: call.id, name: call.name, ...result });
    }
    return (tip.closed = { id, openCalls: [] });
  }

  #answer(
    { id, openCalls, lastAnswered }: BranchTip,
    { callId, name, ...result }: MessageDraft & { role: 'tool' },
  ): BranchTip {
    const asked =
      openCalls.find(({ foreignId }) => callId && foreignId === callId) ??
      openCalls.find(({ call }) => call.name === name) ??
      openCalls[0];
    const call = asked?.call ?? lastAnswered;
    const names = call ? { callId: call.id, name: call.name } : name && { name };
    return {
      id: this.#put(id, { ...result, ...names }),
      openCalls: openCalls.filter((other) => other !== asked),
      lastAnswered: call,
    };
  }

  #put(parent: string | null, draft: MessageDraft): string {
    const id = `m${this.messages.length + 1}`;
    this.messages.push({ id, parent, ...draft });
    return id;
  }
}
