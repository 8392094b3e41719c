import type { JsonObject } from '../../formats/json';
import type { Call, ToolCallRequest } from '../conversation/call';
import type { Outcome } from '../conversation/outcome';
import type { RecordingFields } from '../conversation/recording';
import { blankOutcome, OutcomeHold } from '../redaction/outcome-hold';
import type { DirectCall } from '../sources/trace-call';
import { applyToCall } from '../turn/apply-to-call';
import type { EventBody, UntimedEvent } from '../turn/event';

/** What the reporters of a direct call and of all its sub-calls share. */
interface SharedState {
  /** Settles when the turn's consumer has handled the event. */
  emit: (event: UntimedEvent) => Promise<void>;
  /** The direct call, with the events so far applied to it. */
  call: DirectCall;
  replyId: string;
  callId: string;
  subCallCount: number;
}

/** Emits the events of one direct call or one sub-call, each addressed to the right message. */
export class CallReporter {
  /** Absent for a direct call. */
  readonly subCallId?: string;
  readonly outcomeHold: OutcomeHold;
  readonly #shared: SharedState;
  /** The arguments as the transcript shows them now. */
  #shownArguments: JsonObject;

  private constructor(
    shared: SharedState,
    shownArguments: JsonObject,
    outcomeHold: OutcomeHold,
    subCallId?: string,
  ) {
    this.#shared = shared;
    this.#shownArguments = shownArguments;
    this.outcomeHold = outcomeHold;
    this.subCallId = subCallId;
  }

  static forDirectCall(
    emit: SharedState['emit'],
    messageId: string,
    replyId: string,
    shownCall: Call,
  ): CallReporter {
    const { id: callId, name, arguments: args } = shownCall;
    const started = { id: messageId, parent: null, content: '', running: true } as const;
    const call: DirectCall = { ...started, role: 'tool', name, arguments: args };
    const shared = { emit, call, replyId, callId, subCallCount: 0 };
    return new CallReporter(shared, shownCall.arguments, new OutcomeHold());
  }

  forSubCall(shownCall: ToolCallRequest): CallReporter {
    const id = String(++this.#shared.subCallCount);
    const hold = new OutcomeHold(this.outcomeHold);
    return new CallReporter(this.#shared, shownCall.arguments, hold, id);
  }

  /** How many sub-calls the direct call has started, at any depth. */
  get subCallCount(): number {
    return this.#shared.subCallCount;
  }

  /** The direct call and its sub-calls, as they would be stored now if nothing were held back. */
  get directCall(): DirectCall {
    return this.#shared.call;
  }

  report(event: EventBody): Promise<void> {
    const addressed = this.#address(event);
    this.#apply(addressed);
    return this.#shared.emit(addressed);
  }

  /** Updates the arguments in the transcript. A direct call's arguments are stored in the reply that made the call. */
  async showArguments(args: JsonObject): Promise<void> {
    if (args === this.#shownArguments) return;
    this.#shownArguments = args;
    const { emit, call, replyId, callId } = this.#shared;
    const event = { type: 'arguments-shown', arguments: args } as const;
    if (this.subCallId) return this.report(event);
    this.#shared.call = { ...call, arguments: args };
    await emit({ ...event, id: replyId, callId });
  }

  /** Reports how the call ended. The outcome is left blank while an enclosing call holds outcomes back. */
  reportEnd({ outside, ...outcome }: Outcome, recording?: RecordingFields): Promise<void> {
    const isHeld = this.outcomeHold.deferIfHeld(this.#address({ type: 'released', outcome }));
    const reporting = this.report({
      type: 'call-end',
      outcome: { ...(isHeld ? blankOutcome(outcome) : outcome), ...(outside && { outside }) },
      ...(isHeld && { held: true }),
      ...recording,
    });
    // The caller gets the outcome even while it is held back, and may pass its values on.
    if (isHeld) this.#apply(this.#address({ type: 'released', outcome }));
    return reporting;
  }

  /** Reports the sub-calls' outcomes that were held back, now that this call's result has passed unchanged. */
  async releaseHeldOutcomes(): Promise<void> {
    for (const event of this.outcomeHold.release()) await this.#shared.emit(event);
  }

  #apply(event: UntimedEvent): void {
    const { call } = this.#shared;
    this.#shared.call = { ...applyToCall(call, { ...event, at: 0 }), arguments: call.arguments };
  }

  #address(event: EventBody): UntimedEvent {
    const { subCallId } = this;
    return { ...event, id: this.#shared.call.id, ...(subCallId && { subCall: subCallId }) };
  }
}
