import type { JsonObject } from '../../formats/json';
import type { Call, Message, ToolCallRequest } from '../conversation/message';
import type { Facts } from '../turn/facts';
import {
  ALTERING_ACTIONS,
  findDenial,
  isChange,
  judgedToolName,
  type CallSubject,
  type GuardContext,
  type Subject,
  type Verdict,
} from '../turn/guard';
import type { ReplyFormat } from '../turn/model';
import { answered, type Answer, type Question } from '../turn/question';
import {
  refuse,
  STOPPED,
  type CallScope,
  type CheckResult,
  type HostCall,
  type Outcome,
} from '../turn/toolbox';
import type { Turn } from '../turn/turn';
import { consult } from './ask-model';
import { admit, deniedBy, unjudged, type Gate } from './authorize';
import { resultOf, withResult } from './judged-result';
import type { Track } from './recorder';
import { Reporter, type Emit } from './reporter';
import { Waits } from './wait-timer';

/** Calls within calls. */
const MAX_DEPTH = 4;
/** Inner calls and host calls of one direct call, which are all kept in its message. */
const MAX_ACTS = 1000;

/** What a direct call and all within it have in common. */
export interface Root {
  turn: Turn;
  /** The id of the call's message. */
  id: string;
  /** As it was first reported. */
  call: Call;
  /** The reply that made the call. */
  reply: Pick<Message, 'id' | 'content'>;
  emit: Emit;
  track: Track;
}

/** A call under way: direct, within another, or to the host. It reports all that it does as events. */
export class CallScope implements CallScope {
  readonly signal: AbortSignal;
  readonly depth: number;
  readonly track: Track;
  readonly #root: Root;

  /** Absent for the direct call. */
  readonly #act?: string;
  readonly #count: { acts: number };
  readonly #children: Promise<unknown>[] = [];
  readonly #waits: Waits;
  readonly #reporter: Reporter;
  /** Its arguments, as they stand in the transcript. */
  #shown: JsonObject;
  /** Those of the call that it is, or whose use of the host it is. */
  #facts?: Partial<Facts>;

  constructor(
    root: Root,
    within?: {
      parent: CallScope;
      act: string;
      signal: AbortSignal;
      isCall: boolean;
      shown: ToolCallRequest;
      track: Track;
    },
  ) {
    const parent = within?.parent;
    this.#root = root;
    this.#reporter = within
      ? within.parent.#reporter.forAct(within.act)
      : new Reporter(root.id, root.emit);
    this.#facts = parent && parent.#facts;
    this.#waits = new Waits(parent && parent.#waits);
    this.#act = within?.act;
    this.track = within?.track ?? root.track;
    this.#shown = (within?.shown ?? root.call).arguments;
    this.#count = parent ? parent.#count : { acts: 0 };
    this.signal = within?.signal ?? root.turn.signal;
    this.depth = (parent?.depth ?? 0) + Number(within?.isCall ?? false);
  }

  /** The one place where a tool runs: check, judge what was checked, run what was judged, judge the result. */
  async attempt(asked: ToolCallRequest): Promise<Outcome> {
    const { toolbox, guard, tally } = this.#root.turn;
    const { name } = asked;
    // Taken before any wait, so that calls side by side each count those before them.
    const { has_read_outside, ...counts } = tally.facts;
    this.#facts = counts;
    tally.count(name);
    const check = (args: JsonObject): Promise<CheckResult> =>
      toolbox.check({ name, arguments: args }, this.signal);
    const checked = await check(asked.arguments);
    if (!checked.ok) {
      if (!this.signal.aborted) await this.#show(asked.arguments);
      return checked;
    }
    const call = { name, arguments: checked.arguments };
    const attempt = { point: 'tool_call', call, replyContent: this.#root.reply.content } as const;
    this.#facts = { ...counts, remote_tool: !!checked.remote };
    const admitted = await this.#admit(attempt, check, { ...checked, arguments: asked.arguments });
    if (!admitted.ok) return admitted;

    const judged = { name, arguments: admitted.arguments };
    if (guard.mayDecide(ALTERING_ACTIONS, 'tool_result', name)) this.#reporter.hold();
    const outcome = this.#noting(await toolbox.run(judged, this));
    await Promise.all(this.#children);
    const passed = await this.#judgeResult(judged, outcome);
    if (passed !== outcome) this.track.seal();
    return { ...passed, outside: outcome.outside };
  }

  /** Reports its end, once all that it started has ended. */
  async end(ended: Outcome): Promise<Outcome> {
    await Promise.all(this.#children);
    await this.#reporter.end(ended, this.#act ? {} : this.track.taped);
    const { outside, ...outcome } = ended;
    return outcome;
  }

  callTool(call: ToolCallRequest, signal: AbortSignal): Promise<Outcome> {
    return this.#within(call, signal, undefined, async (inner) =>
      inner.depth > MAX_DEPTH
        ? refuse('stack', `Tools may call each other ${MAX_DEPTH} deep at most.`)
        : inner.attempt(call),
    );
  }

  callHost({ tool, call, check, run }: HostCall, signal: AbortSignal): Promise<Outcome> {
    return this.#within(call, signal, tool, async (inner) => {
      const checked = check(call.arguments);
      if (!checked.ok) return checked;
      const attempt = {
        point: 'host_call',
        tool,
        call: { ...call, arguments: checked.arguments },
      } as const;
      const admitted = await inner.#admit(attempt, (args) => Promise.resolve(check(args)), {
        ...checked,
        arguments: call.arguments,
      });
      if (!admitted.ok) return admitted;
      return this.#noting(await inner.track.answer(signal, () => run(admitted.arguments, inner)));
    });
  }

  readonly ask = (question: Question, signal = this.signal): Promise<Answer> => {
    const asking = this.#ask(question, signal);
    this.#children.push(asking);
    return asking;
  };

  waitedMs(): number {
    return this.#waits.ms;
  }

  askModel(messages: readonly Message[], format?: ReplyFormat): Promise<Outcome> {
    const turn = { ...this.#root.turn, signal: this.signal, ask: this.ask };
    return consult(turn, messages, format, (happening) => this.#reporter.emit(happening));
  }

  /** For admitting something that this call does. It keeps nothing of the arguments. */
  gate(check: Gate['check']): Gate {
    const { signal, ask } = this;
    async function fit(args: JsonObject): Promise<JsonObject | undefined> {
      const fitted = await check(args);
      return fitted.ok ? fitted.arguments : undefined;
    }
    return {
      ...{ signal, ask, check, waivers: this.#root.turn.waivers },
      judge: (subject) => this.#judge(subject, fit),
      report: (verdict) => this.#report(verdict),
    };
  }

  /** `sent` is what was asked for, before any conversion. It stays on record unless it is redacted. */
  async #admit(
    attempt: CallSubject,
    check: Gate['check'],
    sent: Extract<CheckResult, { ok: true }>,
  ): ReturnType<typeof admit> {
    const { conversions, arguments: original } = sent;
    let isRedacted = false as boolean;
    const admitted = await admit(attempt, {
      ...this.gate(check),
      show: async (args, redacted) => {
        const isChanged = args !== attempt.call.arguments;
        await this.#show(isChanged ? args : original);
        if ((isRedacted ||= redacted)) return;
        if (conversions.length > 0) await this.#reporter.emit({ type: 'converted', conversions });
        if (isChanged && !this.#act) await this.#reporter.emit({ type: 'changed', original });
      },
    });
    if (admitted.ok) this.track.begin(admitted.arguments);
    // What it was denied for is no longer in its arguments.
    else if (isRedacted && !this.#act) this.track.seal();
    return admitted;
  }

  /** Puts a call's arguments on record. Those of a direct call stand in the reply that made it. */
  async #show(args: JsonObject): Promise<void> {
    if (args === this.#shown) return;
    const { reply, call, emit } = this.#root;
    const happening = { type: 'arguments', arguments: (this.#shown = args) } as const;
    await (this.#act
      ? this.#reporter.emit(happening)
      : emit({ ...happening, id: reply.id, callId: call.id }));
  }

  async #judgeResult(call: ToolCallRequest, outcome: Outcome): Promise<Outcome> {
    const { decisions, subject } = await this.#judge({
      point: 'tool_result',
      call,
      result: resultOf(outcome),
    });
    if (!this.#reporter.isHolding) return outcome;
    if (this.signal.aborted) return STOPPED;
    const denial = findDenial(decisions);
    if (denial) return deniedBy(denial);
    if (decisions.some(isChange)) return withResult(outcome, subject.result);
    await this.#reporter.release();
    return outcome;
  }

  #noting(outcome: Outcome): Outcome {
    if (outcome.outside) this.#root.turn.tally.readOutside();
    return outcome;
  }

  async #ask(question: Question, signal: AbortSignal): Promise<Answer> {
    await this.#reporter.emit({ type: 'asked', question });
    const answer = await this.#waits.during(() => this.#root.turn.ask(question, signal));
    await this.#reporter.emit(answered(question, signal.aborted ? undefined : answer));
    return answer;
  }

  /** `hostOf` names the tool, for a call to the host. */
  #within(
    call: ToolCallRequest,
    signal: AbortSignal,
    hostOf: string | undefined,
    work: (inner: CallScope) => Promise<Outcome>,
  ): Promise<Outcome> {
    if (++this.#count.acts > MAX_ACTS)
      return Promise.resolve(
        refuse('too-large', `A call may make ${MAX_ACTS} further calls at most.`),
      );
    const act = String(this.#count.acts);
    const shown = unjudged(this.#root.turn, call, hostOf);
    const inner = new CallScope(this.#root, {
      parent: this,
      act,
      signal,
      shown,
      isCall: !hostOf,
      track: this.track.next(call),
    });
    const running = inner.#reporter
      .emit({ type: 'act-start', within: this.#act, call: shown, host: !!hostOf })
      .then(async () => inner.end(signal.aborted ? STOPPED : await work(inner)));
    this.#children.push(running);
    return running;
  }

  async #judge<S extends Subject>(
    subject: S,
    convertArguments?: GuardContext['convertArguments'],
  ): Promise<Verdict<S>> {
    const { guard, tally } = this.#root.turn;
    const { signal, ask } = this;
    const verdict = await guard.judge(subject, {
      facts: {
        ...tally.facts,
        ...this.#facts,
        has_read_outside: this.track.hasReadOutside(tally.facts.has_read_outside),
      },
      signal,
      ask,
      convertArguments,
    });
    await this.#report(verdict);
    return verdict;
  }

  async #report({ decisions, durationsMs, subject }: Verdict): Promise<void> {
    if (decisions.length > 0)
      await this.#reporter.emit({
        type: 'judged',
        decisions,
        durationsMs,
        tool: judgedToolName(subject),
      });
  }
}
