import type { TurnEvent } from '../../agent/turn/event';
import { ALTERING_ACTIONS, isBlocking, isChange } from '../../agent/turn/guard';
import type { Exchange, Watch } from '../../models/exchange';
import { isRule, type Policy } from '../../policy/policy';
import { addSpeech, type SpeechTimes } from '../../telemetry/speech';
import { summarise, type Summary } from '../../telemetry/summary';
import type { Trace } from '../../telemetry/trace';
import { Tracer, type TracerOptions } from '../../telemetry/tracer';
import { createChatGuard } from './policies';
import type { Bench } from './start-turn';

export interface StepExchange extends Exchange {
  /** The id of the step's reply. */
  step: string;
  /** A tool made it, while it answered a call of that step. */
  inner: boolean;
  /** Its answer may hold what a policy took out, and is left out. */
  withheld?: true;
}

/** All that is kept of a turn beside its messages. */
export interface TurnRecord {
  summary: Summary;
  trace: Trace;
  exchanges: StepExchange[];
}

/** Takes down a turn's spans and its traffic with the model. */
export class TurnRecorder {
  readonly #tracer: Tracer;
  readonly #exchanges: StepExchange[] = [];
  #place = { step: '', inner: false };
  /** The wire has the model's words before any policy, so they wait until all of the turn has passed unchanged. */
  #isHeld: boolean;
  #isAltered = false;

  /** `policies` are all that may be asked in the turn. */
  constructor(
    bench: Bench,
    policies: readonly Policy[],
    setting: Omit<TracerOptions, 'chat' | 'reasons'>,
  ) {
    const chat = bench.conversation;
    const guard = createChatGuard({ ...bench, policies }, chat);
    const reasons = new Set(policies.filter(isRule).flatMap(({ reason }) => reason || []));
    this.#tracer = new Tracer({ ...setting, chat, reasons });
    this.#isHeld =
      guard.mayDecide(ALTERING_ACTIONS, 'output') ||
      guard.mayDecide(ALTERING_ACTIONS, 'tool_result') ||
      guard.mayDecide(['redact'], 'tool_call') ||
      guard.mayDecide(['redact'], 'host_call');
  }

  readonly watch: Watch = (exchange) => this.#exchanges.push(Object.assign(exchange, this.#place));

  observe(event: TurnEvent): void {
    this.#tracer.observe(event);
    if (event.type === 'step-start') this.#place = { step: event.id, inner: false };
    if (event.type === 'call-start') this.#place = { ...this.#place, inner: true };
    if (event.type === 'judged')
      this.#isAltered ||= event.decisions.some(
        (one) =>
          one.point !== 'input' &&
          (isChange(one) || (isBlocking(one) && ['output', 'tool_result'].includes(one.point))),
      );
    if (event.type === 'turn-end' && event.ending.kind === 'answered' && !this.#isAltered)
      this.#isHeld = false;
  }

  addSpeech(times: SpeechTimes): void {
    addSpeech(this.#tracer.trace, times);
  }

  /** As things stand. There is none before the first event. */
  get record(): TurnRecord | undefined {
    const { trace } = this.#tracer;
    const summary = summarise(trace);
    const exchanges = this.#exchanges.flatMap((exchange): StepExchange | [] => {
      if (!this.#isHeld) return { ...exchange };
      return exchange.inner ? [] : { ...exchange, text: '', withheld: true };
    });
    return (
      summary && {
        summary,
        trace: { ...trace, spans: trace.spans.map((span) => ({ ...span })) },
        exchanges,
      }
    );
  }
}
