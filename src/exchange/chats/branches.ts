import { failureContent, type Call, type Failure, type Message } from '../../agent';
import { joined, type Draft } from './steps';

const NO_RESULT: Failure = { kind: 'stopped', message: 'The export has no result for this call.' };

interface OpenCall {
  /** Its id in the other program. */
  theirs: string;
  call: Call;
}

/** The end of a branch that is being built. Every child of a message goes on from the same one. */
export interface Tip {
  id: string | null;
  open: OpenCall[];
  /** The call that was answered last. One call may have several results. */
  answered?: Call;
  /** A reply with nothing but thinking, which joins the reply after it. */
  held?: Draft & { role: 'assistant' };
  /** Kept, so that siblings share what `close` adds. */
  closed?: Tip;
}

/** Gives drafts their ids and parents, and pairs each call with its result. */
export class Branches {
  readonly messages: Message[] = [];
  #calls = 0;

  add(tip: Tip, draft: Draft): Tip {
    if (draft.role === 'tool') return this.#answer(tip.held ? this.close(tip) : tip, draft);
    if (draft.role !== 'assistant') return { id: this.#put(this.close(tip).id, draft), open: [] };

    const { id } = tip.held ? tip : this.close(tip);
    const thinking = joined(tip.held?.thinking, draft.thinking);
    const reply = { ...draft, ...(thinking && { thinking }) };
    if (!reply.content && !reply.calls && !reply.ending) return { id, open: [], held: reply };
    const open = (reply.calls ?? []).map((call) => ({
      theirs: call.id,
      call: { ...call, id: `imported_${++this.#calls}` },
    }));
    const calls = open.map(({ call }) => call);
    return { id: this.#put(id, { ...reply, ...(reply.calls && { calls }) }), open };
  }

  /** Writes out what is held. A call is drawn by its result, so one without is given a stand-in. */
  close(tip: Tip): Tip {
    if (tip.closed) return tip.closed;
    let id = tip.held ? this.#put(tip.id, tip.held) : tip.id;
    for (const { call } of tip.open) {
      const result = { content: failureContent(NO_RESULT), failure: NO_RESULT };
      id = this.#put(id, { role: 'tool', callId: call.id, name: call.name, ...result });
    }
    return (tip.closed = { id, open: [] });
  }

  #answer({ id, open, answered }: Tip, { callId, name, ...result }: Draft & { role: 'tool' }): Tip {
    const asked =
      open.find(({ theirs }) => callId && theirs === callId) ??
      open.find(({ call }) => call.name === name) ??
      open[0];
    const call = asked?.call ?? answered;
    const names = call ? { callId: call.id, name: call.name } : name && { name };
    return {
      id: this.#put(id, { ...result, ...names }),
      open: open.filter((other) => other !== asked),
      answered: call,
    };
  }

  #put(parent: string | null, draft: Draft): string {
    const id = `m${this.messages.length + 1}`;
    this.messages.push({ id, parent, ...draft });
    return id;
  }
}
