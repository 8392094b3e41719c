import { isTokenEvent, RawResponseHold, type Guard, type TurnEvent } from '../../agent';
import type { Exchange, ExchangeListener } from '../../models/server/exchange';
import { isRule, type Policy } from '../../policy/policy';
import { addSpeech, type SpeechTimes } from '../../telemetry/speech';
import { summarise, type TurnSummary } from '../../telemetry/summary';
import type { Trace } from '../../telemetry/trace';
import { Tracer, type TracerOptions } from '../../telemetry/tracer';

/** One HTTP exchange with a model's server, and the step that it belongs to. */
export interface StepExchange extends Exchange {
  /** The id of the step's reply. */
  step: string;
  /** A tool made the request through `host.model`, during one of the step's calls. */
  inner: boolean;
  /** The response's text is left out, because it may hold something that a policy removed. */
  withheld?: true;
}

/** What is stored about a turn, apart from its messages. */
export interface TurnRecord {
  summary: TurnSummary;
  trace: Trace;
  exchanges: StepExchange[];
}

interface RecorderOptions {
  /** Every policy that any agent of the turn may ask. */
  policies: readonly Policy[];
  /** A guard made of those policies. */
  guard: Guard;
  tracer: Omit<TracerOptions, 'reasons'>;
  onChange?: (recorder: TurnRecorder) => void;
}

/** Records a turn's trace and its HTTP exchanges with the model. */
export class TurnRecorder {
  readonly #tracer: Tracer;
  readonly #hold: RawResponseHold;
  readonly #onChange: RecorderOptions['onChange'];
  readonly #exchanges: StepExchange[] = [];
  /** Where in the turn a request that is made now belongs. */
  #position = { step: '', inner: false };

  constructor({ policies, guard, tracer, onChange }: RecorderOptions) {
    const reasons = new Set(policies.filter(isRule).flatMap(({ reason }) => reason || []));
    this.#tracer = new Tracer({ ...tracer, reasons });
    this.#hold = new RawResponseHold(guard);
    this.#onChange = onChange;
  }

  readonly watch: ExchangeListener = (exchange) => {
    // The same object is kept, because the model's client fills it in as the response arrives.
    this.#exchanges.push(Object.assign(exchange, this.#position));
    this.#onChange?.(this);
  };

  observe(event: TurnEvent): void {
    this.#tracer.observe(event);
    this.#hold.observe(event);
    if (event.type === 'step-start') this.#position = { step: event.id, inner: false };
    if (event.type === 'call-start') this.#position = { ...this.#position, inner: true };
    if (!isTokenEvent(event)) this.#onChange?.(this);
  }

  addSpeech(times: SpeechTimes): void {
    addSpeech(this.#tracer.trace, times);
  }

  /** A copy of the record so far. There is none before the first event. */
  get record(): TurnRecord | undefined {
    const { trace } = this.#tracer;
    const summary = summarise(trace);
    if (!summary) return undefined;
    const exchanges = this.#exchanges.flatMap((exchange): StepExchange | [] => {
      if (!this.#hold.isActive) return { ...exchange };
      // A tool's request may itself quote something that the tool read, so the whole exchange is left out.
      return exchange.inner ? [] : { ...exchange, text: '', withheld: true };
    });
    const spans = trace.spans.map((span) => ({ ...span }));
    return { summary, trace: { ...trace, spans }, exchanges };
  }
}
