import type { Message } from './conversation/message';
import { applyEvent } from './turn/apply-event';
import type { TurnEvent, UntimedEvent } from './turn/event';

/** The loop's own copy of the branch that a turn is extending. */
export class Branch {
  readonly #messages: Message[];
  readonly #historyLength: number;
  readonly #now: () => number;

  constructor(history: readonly Message[], now: () => number) {
    this.#messages = [...history];
    this.#historyLength = history.length;
    this.#now = now;
  }

  /** A snapshot of the whole branch. */
  get messages(): Message[] {
    return [...this.#messages];
  }

  /** The messages that this turn has added. */
  get added(): Message[] {
    return this.#messages.slice(this.#historyLength);
  }

  get last(): Message {
    const last = this.#messages.at(-1);
    if (!last) throw new Error('The branch has no message.');
    return last;
  }

  /** Adds the time to an event, applies the event to the branch, and returns it. */
  apply(untimed: UntimedEvent): TurnEvent {
    const event = { ...untimed, at: this.#now() };
    const isNewMessage = event.type === 'step-start' || event.type === 'call-start';
    const index = isNewMessage
      ? this.#messages.length
      : this.#messages.findLastIndex(({ id }) => id === event.id);
    this.#messages[index] = applyEvent(this.#messages[index], event);
    return event;
  }

  /** Applies and yields each of a generator's events, and returns the generator's result. */
  async *applyAll<T>(events: AsyncGenerator<UntimedEvent, T>): AsyncGenerator<TurnEvent, T> {
    let result: T | undefined;
    // `for await` closes the generator if the consumer leaves early, but would drop its result.
    async function* keepingResult(): AsyncGenerator<UntimedEvent, void> {
      result = yield* events;
    }
    for await (const event of keepingResult()) yield this.apply(event);
    return result as T;
  }
}
