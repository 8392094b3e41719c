import type { Happening } from './event';
import { denialIn, type Decision, type Subject } from './guard';
import type { JsonObject } from './json';
import type { Intent, Message } from './message';
import type { Format } from './model';
import type { Answer, Question } from './question';
import { takeStep } from './step';
import type { Failure, Outcome, Scope } from './toolbox';
import type { Turn } from './turn';

/** Calls within calls. */
const MAX_DEPTH = 4;
/** Inner calls and host calls of one direct call, which are all kept in its message. */
const MAX_ACTS = 1000;

/** What a direct call and all within it have in common. */
export interface Root {
  turn: Turn;
  /** The id of the call's message. */
  id: string;
  /** The text of the reply that made the call. */
  replyContent: string;
  emit: (happening: Happening) => Promise<void>;
}

const refuse = (kind: Failure['kind'], message: string): Outcome => ({
  ok: false,
  failure: { kind, message },
});
const stopped = (): Outcome => refuse('stopped', 'Stopped by the user.');

function denied({ policy, reason }: Decision): Outcome {
  return refuse('denied', `The policy ${policy} denied this call${reason ? `: ${reason}` : ''}`);
}

/** A call under way: direct, within another, or to the host. It reports all that it does as events. */
export class CallScope implements Scope {
  readonly signal: AbortSignal;
  readonly depth: number;
  readonly #root: Root;
  readonly #parent?: CallScope;
  /** Absent for the direct call. */
  readonly #act?: string;
  readonly #count: { acts: number };
  readonly #children: Promise<unknown>[] = [];
  /** How many questions are open in it or within it, since when, and how long earlier ones took. */
  readonly #waits = { open: 0, since: 0, totalMs: 0 };

  constructor(
    root: Root,
    within?: { parent: CallScope; act: string; signal: AbortSignal; isCall: boolean },
  ) {
    const parent = within?.parent;
    this.#root = root;
    this.#parent = parent;
    this.#act = within?.act;
    this.#count = parent ? parent.#count : { acts: 0 };
    this.signal = within?.signal ?? root.turn.signal;
    this.depth = (parent?.depth ?? 0) + Number(within?.isCall ?? false);
  }

  /** The one place where a tool runs: check, judge what was checked, run what was judged. */
  async attempt({ name, arguments: given }: Intent): Promise<Outcome> {
    const { turn, replyContent } = this.#root;
    const checked = await turn.toolbox.check({ name, arguments: given }, this.signal);
    if (!checked.ok) return checked;
    const { conversions } = checked;
    if (conversions.length > 0) await this.#emit({ type: 'converted', conversions });

    const call = { name, arguments: checked.arguments };
    const denial = await this.#judge({ point: 'tool_call', call, replyContent });
    return denial ? denied(denial) : turn.toolbox.run(call, this);
  }

  /** Reports its end, once all that it started has ended. */
  async end(outcome: Outcome): Promise<Outcome> {
    await Promise.all(this.#children);
    await this.#emit({ type: 'call-end', outcome });
    return outcome;
  }

  call(call: Intent, signal: AbortSignal): Promise<Outcome> {
    return this.#within(call, signal, true, async (inner) =>
      inner.depth > MAX_DEPTH
        ? refuse('stack', `Tools may call each other ${MAX_DEPTH} deep at most.`)
        : inner.attempt(call),
    );
  }

  useHost(
    use: Intent,
    signal: AbortSignal,
    work: (args: JsonObject, scope: Scope) => Promise<Outcome>,
  ): Promise<Outcome> {
    return this.#within(use, signal, false, (inner) => work(use.arguments, inner));
  }

  ask(question: Question, signal = this.signal): Promise<Answer> {
    const asking = this.#ask(question, signal);
    this.#children.push(asking);
    return asking;
  }

  async #ask(question: Question, signal: AbortSignal): Promise<Answer> {
    await this.#emit({ type: 'asked', question });
    this.#wait(1);
    const answer = await this.#root.turn.ask(question, signal);
    this.#wait(-1);
    await this.#emit({
      type: 'answered',
      title: question.title,
      answer: signal.aborted ? undefined : answer,
    });
    return answer;
  }

  waitedMs(): number {
    const { open, since, totalMs } = this.#waits;
    return totalMs + (open > 0 ? performance.now() - since : 0);
  }

  async consult(messages: readonly Message[], format?: Format): Promise<Outcome> {
    const { turn } = this.#root;
    const { options, think } = turn.settings;
    const toolbox = { ...turn.toolbox, specs: [] };
    const step = takeStep(
      { ...turn, toolbox, signal: this.signal, settings: { options, think, format } },
      messages,
    );
    let content = '';
    let denial: Decision | undefined;
    let next = await step.next();
    for (; !next.done; next = await step.next()) {
      const happening = next.value;
      if (happening.type === 'text') content += happening.text;
      if (happening.type !== 'judged') continue;
      denial ??= denialIn(happening.decisions);
      await this.#emit(happening);
    }
    const ending = 'ending' in next.value ? next.value.ending : undefined;
    if (denial) return denied(denial);
    if (ending?.kind === 'stopped') return stopped();
    if (ending?.kind === 'failed') return refuse('error', ending.failure.message);
    if (ending?.kind === 'malformed') return refuse('error', ending.faults.join(' '));
    return ending?.kind === 'length'
      ? refuse('error', "The model's reply was cut off at a length limit.")
      : { ok: true, content };
  }

  #within(
    call: Intent,
    signal: AbortSignal,
    isCall: boolean,
    work: (inner: CallScope) => Promise<Outcome>,
  ): Promise<Outcome> {
    if (++this.#count.acts > MAX_ACTS)
      return Promise.resolve(
        refuse('too-large', `A call may make ${MAX_ACTS} further calls at most.`),
      );
    const act = String(this.#count.acts);
    const inner = new CallScope(this.#root, { parent: this, act, signal, isCall });
    const running = inner
      .#emit({ type: 'act-start', within: this.#act, call, host: !isCall })
      .then(async () => inner.end(signal.aborted ? stopped() : await work(inner)));
    this.#children.push(running);
    return running;
  }

  async #judge(subject: Subject): Promise<Decision | undefined> {
    const decisions = await this.#root.turn.guard.judge(subject, this.signal);
    if (decisions.length > 0) await this.#emit({ type: 'judged', decisions });
    return denialIn(decisions);
  }

  #wait(change: 1 | -1): void {
    const waits = this.#waits;
    Object.assign(waits, {
      totalMs: this.waitedMs(),
      since: performance.now(),
      open: waits.open + change,
    });
    if (this.#parent) this.#parent.#wait(change);
  }

  #emit(happening: Unaddressed<Happening>): Promise<void> {
    return this.#root.emit({
      ...happening,
      id: this.#root.id,
      ...(this.#act && { act: this.#act }),
    });
  }
}

type Unaddressed<T> = T extends unknown ? Omit<T, 'id'> : never;
