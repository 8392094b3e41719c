import { isBlocking, isChange, type Decision } from '../conversation/decision';
import type { TurnEvent } from '../turn/event';
import type { Guard } from '../turn/guard';
import { holdsReply, holdsResult } from './hold';

/**
 * Says whether a turn's raw HTTP responses may be shown and stored. They hold the model's words
 * from before any policy judged them. So if a policy could remove something, the responses are
 * held back until the turn has been answered with nothing removed.
 */
export class RawResponseHold {
  #isActive: boolean;
  #wasAnythingRemoved = false;

  /** `guard` must have every policy that any step of the turn may ask. */
  constructor(guard: Guard) {
    this.#isActive =
      holdsReply(guard) ||
      holdsResult(guard) ||
      guard.mayDecide(['redact'], 'tool_call') ||
      guard.mayDecide(['redact'], 'host_call');
  }

  get isActive(): boolean {
    return this.#isActive;
  }

  observe(event: TurnEvent): void {
    if (event.type === 'judged') this.#wasAnythingRemoved ||= event.decisions.some(removesOutput);
    if (event.type === 'turn-end' && event.ending.kind === 'answered' && !this.#wasAnythingRemoved)
      this.#isActive = false;
  }
}

/** Whether a decision removes something that a model or a tool produced. A denied call keeps its arguments. */
function removesOutput(decision: Decision): boolean {
  const { point } = decision;
  if (point === 'input') return false;
  return isChange(decision) || (isBlocking(decision) && ['output', 'tool_result'].includes(point));
}
