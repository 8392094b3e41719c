import { fingerprint } from '../../formats/fingerprint';
import { canonicalJson, type JsonObject } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/message';
import { refuse, type Outcome } from '../turn/toolbox';

/** All that a call took from outside, by the place within it: `call`, or such as `call/fetch 0k3f9a1c7m2p4q 1`. */
export type CallRecording = Record<string, Take>;

interface Take {
  /** What the host or a server answered. */
  answer?: Outcome;
  /** What its code read of the clock and of chance. */
  readings?: JsonObject;
  /** At `call`: the number of its judgements that came before anything in the chat had been read from outside. */
  unread?: number;
}

interface Whole {
  earlier?: CallRecording;
  tape: CallRecording;
  room: number;
  unread: number;
}

const ROOT = 'call';

/** A call that is `sealed` cannot be run again from its recording. */
export interface Taped {
  tape?: CallRecording;
  sealed?: true;
}

/** A tape stands in its call's message, which is read whenever the chat is opened. */
const MAX_TAPE_LENGTH = 2_000_000;

const UNRECORDED = refuse(
  'error',
  'The recording holds no answer to this, and a replay asks nobody.',
);

const printOf = (args: JsonObject): string => fingerprint(canonicalJson(args));

/** One place on a tape. Given an earlier tape, it answers from that, and nothing outside is touched. */
export class Track {
  readonly #whole: Whole;
  readonly #placeFor: (args: JsonObject) => string;
  readonly #counts = new Map<string, number>();
  #place = ROOT;

  constructor(
    earlier?: CallRecording,
    within?: { whole: Whole; placeFor: (args: JsonObject) => string },
  ) {
    this.#whole = within?.whole ?? { earlier, tape: {}, room: MAX_TAPE_LENGTH, unread: 0 };
    this.#placeFor = within?.placeFor ?? (() => ROOT);
  }

  get taped(): Taped {
    const { tape, room, unread } = this.#whole;
    if (room < 0) return { sealed: true };
    const takes = Object.values(tape);
    if (takes.some(({ answer }) => answer?.outside))
      return { tape: { ...tape, [ROOT]: { ...tape[ROOT], unread } } };
    return takes.length > 0 ? { tape } : {};
  }

  get readings(): JsonObject | undefined {
    return this.#whole.earlier?.[this.#place]?.readings;
  }

  /** The track of a call within this one. Calls begin and end in any order, so only those that are alike are counted. */
  next({ name, arguments: asked }: ToolCallRequest): Track {
    const key = `${name} ${printOf(asked)}`;
    const count = (this.#counts.get(key) ?? 0) + 1;
    this.#counts.set(key, count);
    return new Track(undefined, {
      whole: this.#whole,
      placeFor: (args) => `${this.#place}/${name} ${printOf(args)} ${count}`,
    });
  }

  /** Gives it its place, by the arguments as they were admitted: a fingerprint could give a short secret away. */
  begin(args: JsonObject): void {
    this.#place = this.#placeFor(args);
  }

  async answer(signal: AbortSignal, live: () => Promise<Outcome>): Promise<Outcome> {
    const { earlier } = this.#whole;
    if (!earlier) {
      const answer = await live();
      this.keep({ answer });
      return answer;
    }
    const answer = earlier[this.#place]?.answer ?? UNRECORDED;
    // What was still open when its call ended must not win a race now.
    if (!answer.ok && answer.failure.kind === 'stopped' && !signal.aborted)
      await new Promise((ended) => signal.addEventListener('abort', ended));
    return answer;
  }

  /** A tape answers at once, so a fetch beside this call would seem to have ended sooner than it did. */
  hasReadOutside(live: boolean): boolean {
    const whole = this.#whole;
    const hasRead = live && whole.unread >= (whole.earlier?.[ROOT]?.unread ?? 0);
    if (!hasRead) whole.unread++;
    return hasRead;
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
