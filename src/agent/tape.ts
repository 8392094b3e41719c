import { fingerprint } from './fingerprint';
import { canonicalJson, type JsonObject } from './json';
import { refuse, type Outcome } from './toolbox';

/** All that a call took from outside, by the place within it: `call/fetch 2` is its second fetch. */
export type Tape = Record<string, Take>;

interface Take {
  /** What the host or a server answered, and a fingerprint of the arguments that it was given. */
  answer?: Outcome;
  asked?: string;
  /** What its code read of the clock and of chance. */
  readings?: JsonObject;
}

/** A call that is `sealed` cannot be run again from its recording. */
export interface Taped {
  tape?: Tape;
  sealed?: true;
}

/** A tape stands in its call's message, which is read whenever the chat is opened. */
const MAX_TAPE_LENGTH = 2_000_000;

const UNRECORDED = refuse(
  'error',
  'The recording holds no answer to this, and a replay asks nobody.',
);

/** One place on a tape. Given an earlier tape, it answers from that, and nothing outside is touched. */
export class Track {
  readonly #whole: { earlier?: Tape; tape: Tape; room: number };
  readonly #place: string;
  readonly #counts = new Map<string, number>();

  constructor(earlier?: Tape, within?: { track: Track; place: string }) {
    this.#whole = within ? within.track.#whole : { earlier, tape: {}, room: MAX_TAPE_LENGTH };
    this.#place = within?.place ?? 'call';
  }

  get taped(): Taped {
    const { tape, room } = this.#whole;
    if (room < 0) return { sealed: true };
    return Object.keys(tape).length > 0 ? { tape } : {};
  }

  get readings(): JsonObject | undefined {
    return this.#whole.earlier?.[this.#place]?.readings;
  }

  /** The place of its next call of some name. Unlike the order in which calls end, that is the same in every run. */
  next(name: string): Track {
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    return new Track(undefined, { track: this, place: `${this.#place}/${name} ${count}` });
  }

  async answer(
    args: JsonObject,
    signal: AbortSignal,
    live: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const asked = fingerprint(canonicalJson(args));
    const { earlier } = this.#whole;
    if (!earlier) {
      const answer = await live();
      this.keep({ asked, answer });
      return answer;
    }
    const take = earlier[this.#place];
    const answer = (take?.asked === asked && take.answer) || UNRECORDED;
    // What was still open when its call ended must not win a race now.
    if (!answer.ok && answer.failure.kind === 'stopped' && !signal.aborted)
      await new Promise((ended) => signal.addEventListener('abort', ended));
    return answer;
  }

  keep(take: Take): void {
    const whole = this.#whole;
    if (whole.room >= 0) whole.room -= JSON.stringify(take).length;
    if (whole.room >= 0) whole.tape[this.#place] = take;
  }

  /** The tape may hold what a policy has taken out, or lacks what that was. */
  seal(): void {
    this.#whole.room = -1;
  }
}
