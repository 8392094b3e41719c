import type { TurnEvent } from '../agent';
import { errorMessage } from '../formats/result';
import { Sentences, type Sentence } from './sentences';
import type { Manner, Speaker } from './speaker';

/** The making of one sentence's sound. Its times are in ms since 1970. */
export interface Synthesis {
  voice: string;
  start: number;
  end: number;
  playedAt?: number;
}

export interface Stage {
  speaker: Speaker;
  mannerOf: (agent: string | undefined) => Manner;
  /** The characters of the replies since the user's last message, up to and with this one. */
  writtenUpTo: (id: string | null) => number;
  /** Settles when the user is not speaking. */
  quiet: () => Promise<void>;
  onChange: () => void;
  onFault: (message: string) => void;
}

/** JSON, or a call that was written as text. */
const DATA = /^\s*(?:\{|\[\s*\{|<(?:tool_call|function))/;

/**
 * Speaks the replies of one turn. It hears only the turn's events, and no event carries text that
 * a policy has yet to pass.
 */
export class Recital {
  readonly syntheses: Synthesis[] = [];
  /** It has begun to speak, and has more to say. */
  isSpeaking = false;
  /** The characters of the turn's replies up to the end of the last sentence that was begun. */
  heard = 0;
  readonly #stage: Stage;
  readonly #stop = new AbortController();
  #step = { sentences: new Sentences(), manner: {} as Manner, start: '', before: 0 };
  /** It starts above 0 where a turn is continued or tried again, since a cut counts from the user's message. */
  #written?: number;
  #waiting = 0;
  /** The last two sentences' ends of playing. A sound is made while the one before it plays. */
  #played: [Promise<void>, Promise<void>] = [Promise.resolve(), Promise.resolve()];

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** Settles once all that it has heard so far has been spoken, or it is cancelled. */
  get spoken(): Promise<void> {
    return this.#played[1];
  }

  hear(event: TurnEvent): void {
    if (event.subCall) return;
    if (event.type === 'step-start') {
      const manner = this.#stage.mannerOf(event.agent);
      this.#written ??= this.#stage.writtenUpTo(event.parent);
      const greeting = new Sentences();
      this.#step = { sentences: new Sentences(), manner, start: '', before: this.#written };
      this.#say(
        [...greeting.add(event.greeting ?? ''), ...greeting.end()].map(({ text }) => ({
          text,
          end: 0,
        })),
      );
    }
    const step = this.#step;
    if (event.type === 'text') {
      this.#written = (this.#written ?? 0) + event.text.length;
      if (step.start.length < 100) step.start += event.text;
      if (!DATA.test(step.start)) this.#say(step.sentences.add(event.text));
    }
    if (event.type === 'step-end' && !DATA.test(step.start)) this.#say(step.sentences.end());
  }

  cancel(): void {
    this.#stop.abort();
    this.isSpeaking = false;
  }

  #say(sentences: readonly Sentence[]): void {
    const { manner, before } = this.#step;
    for (const { text, end } of sentences) {
      const [earlier, previous] = this.#played;
      this.#waiting++;
      this.#played = [previous, this.#perform(text, manner, before + end, earlier, previous)];
    }
  }

  async #perform(
    text: string,
    manner: Manner,
    end: number,
    earlier: Promise<void>,
    previous: Promise<void>,
  ): Promise<void> {
    const { speaker, quiet, onChange, onFault } = this.#stage;
    const { signal } = this.#stop;
    const cancelled = new Promise((resolve) => signal.addEventListener('abort', resolve));
    try {
      await earlier;
      signal.throwIfAborted();
      const start = Date.now();
      const clip = await speaker.prepare(text, manner, signal);
      const synthesis: Synthesis = { voice: clip.voice, start, end: Date.now() };
      this.syntheses.push(synthesis);
      await previous;
      signal.throwIfAborted();
      await Promise.race([quiet(), cancelled]);
      signal.throwIfAborted();
      [this.isSpeaking, this.heard, synthesis.playedAt] = [true, end, Date.now()];
      onChange();
      await clip.play(signal);
    } catch (error) {
      if (!signal.aborted) onFault(`The reply could not be spoken. ${errorMessage(error)}`);
      this.cancel();
    }
    if (--this.#waiting === 0) this.isSpeaking = false;
    onChange();
  }
}
