import type { Outcome } from '../conversation/outcome';
import type { UntimedEvent } from '../turn/event';

/**
 * Holds back the outcomes of a call's sub-calls until policies have judged the call's own result.
 * If a tool reads a file and a policy redacts the tool's result, the sub-call that read the file
 * would otherwise show the redacted value.
 */
export class OutcomeHold {
  readonly #parent?: OutcomeHold;
  /** The `released` events of the sub-calls. Absent until `begin`. */
  #deferred?: UntimedEvent[];

  /** `parent` is the hold of the enclosing call. */
  constructor(parent?: OutcomeHold) {
    this.#parent = parent;
  }

  get isActive(): boolean {
    return !!this.#deferred;
  }

  begin(): void {
    this.#deferred = [];
  }

  /** If an enclosing call is holding outcomes back, gives it this call's `released` event and returns true. */
  deferIfHeld(released: UntimedEvent): boolean {
    const enclosing = this.#enclosingQueue();
    enclosing?.push(released);
    return !!enclosing;
  }

  /** Returns the events that may now be reported. There are none if an enclosing call is still holding, which takes them over. */
  release(): UntimedEvent[] {
    const events = this.#deferred ?? [];
    const enclosing = this.#enclosingQueue();
    enclosing?.push(...events);
    return enclosing ? [] : events;
  }

  #enclosingQueue(): UntimedEvent[] | undefined {
    const parent = this.#parent;
    return parent && (parent.#deferred ?? parent.#enclosingQueue());
  }
}

/** Keeps whether a call succeeded, and drops everything that the call may have read. */
export function blankOutcome(outcome: Outcome): Outcome {
  if (outcome.ok) return { ok: true, content: '' };
  const { kind, message } = outcome.failure;
  return { ok: false, failure: { kind, message: kind === 'denied' ? message : '' } };
}
