import type { JsonObject } from '../../formats/json';
import type { Call, ToolCallRequest } from '../conversation/call';
import type { Outcome } from '../conversation/outcome';
import type { RecordingFields } from '../conversation/recording';
import { blankOutcome, OutcomeHold } from '../redaction/outcome-hold';
import type { EventBody, UntimedEvent } from '../turn/event';

/** What the reporters of a direct call and of all its sub-calls share. */
interface DirectCall {
  /** Settles when the turn's consumer has handled the event. */
  emit: (event: UntimedEvent) => Promise<void>;
  messageId: string;
  replyId: string;
  callId: string;
  subCallCount: number;
}

/** Emits the events of one direct call or one sub-call, each addressed to the right message. */
export class CallReporter {
  /** Absent for a direct call. */
  readonly subCallId?: string;
  readonly outcomeHold: OutcomeHold;
  readonly #directCall: DirectCall;
  /** The arguments as the transcript shows them now. */
  #shownArguments: JsonObject;

  private constructor(
    directCall: DirectCall,
    shownArguments: JsonObject,
    outcomeHold: OutcomeHold,
    subCallId?: string,
  ) {
    this.#directCall = directCall;
    this.#shownArguments = shownArguments;
    this.outcomeHold = outcomeHold;
    this.subCallId = subCallId;
  }

  static forDirectCall(
    emit: DirectCall['emit'],
    messageId: string,
    replyId: string,
    shownCall: Call,
  ): CallReporter {
    const directCall = { emit, messageId, replyId, callId: shownCall.id, subCallCount: 0 };
    return new CallReporter(directCall, shownCall.arguments, new OutcomeHold());
  }

  forSubCall(shownCall: ToolCallRequest): CallReporter {
    const id = String(++this.#directCall.subCallCount);
    const hold = new OutcomeHold(this.outcomeHold);
    return new CallReporter(this.#directCall, shownCall.arguments, hold, id);
  }

  /** How many sub-calls the direct call has started, at any depth. */
  get subCallCount(): number {
    return this.#directCall.subCallCount;
  }

  report(event: EventBody): Promise<void> {
    return this.#directCall.emit(this.#address(event));
  }

  /** Updates the arguments in the transcript. A direct call's arguments are stored in the reply that made the call. */
  async showArguments(args: JsonObject): Promise<void> {
    if (args === this.#shownArguments) return;
    this.#shownArguments = args;
    const { emit, replyId, callId } = this.#directCall;
    const event = { type: 'arguments-shown', arguments: args } as const;
    await (this.subCallId ? this.report(event) : emit({ ...event, id: replyId, callId }));
  }

  /** Reports how the call ended. The outcome is left blank while an enclosing call holds outcomes back. */
  reportEnd({ outside, ...outcome }: Outcome, recording?: RecordingFields): Promise<void> {
    const isHeld = this.outcomeHold.deferIfHeld(this.#address({ type: 'released', outcome }));
    return this.report({
      type: 'call-end',
      outcome: { ...(isHeld ? blankOutcome(outcome) : outcome), ...(outside && { outside }) },
      ...(isHeld && { held: true }),
      ...recording,
    });
  }

  /** Reports the sub-calls' outcomes that were held back, now that this call's result has passed unchanged. */
  async releaseHeldOutcomes(): Promise<void> {
    for (const event of this.outcomeHold.release()) await this.#directCall.emit(event);
  }

  #address(event: EventBody): UntimedEvent {
    const { subCallId } = this;
    return { ...event, id: this.#directCall.messageId, ...(subCallId && { subCall: subCallId }) };
  }
}
