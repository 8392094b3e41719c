import type { TurnEvent } from '../agent';
import { errorMessage } from '../formats/result';
import { SentenceSplitter, type Sentence } from './sentences';
import type { Speaker, VoiceOptions } from './speaker';

/** The making of one sentence's sound. Its times are in ms since 1970. */
export interface Synthesis {
  voice: string;
  start: number;
  end: number;
  playedAt?: number;
}

export interface PlaybackDependencies {
  speaker: Speaker;
  findVoice: (agent: string | undefined) => VoiceOptions;
  /** The characters of the replies since the user's last message, up to and with this one. */
  countCharactersUpTo: (id: string | null) => number;
  /** Settles when the user is not speaking. */
  waitForSilence: () => Promise<void>;
  onChange: () => void;
  onError: (message: string) => void;
}

/** JSON, or a call that was written as text. */
const DATA = /^\s*(?:\{|\[\s*\{|<(?:tool_call|function))/;

/**
 * Speaks the replies of one turn. It hears only the turn's events, and no event carries text that
 * a policy has yet to pass.
 */
export class SpeechQueue {
  readonly syntheses: Synthesis[] = [];
  /** It has begun to speak, and has more to say. */
  isSpeaking = false;
  /** The characters of the turn's replies up to the end of the last sentence that was begun. */
  spokenLength = 0;
  readonly #stage: PlaybackDependencies;
  readonly #stop = new AbortController();
  #step = { sentences: new SentenceSplitter(), manner: {} as VoiceOptions, start: '', before: 0 };
  /** It starts above 0 where a turn is continued or tried again, since a cut counts from the user's message. */
  #written?: number;
  #waiting = 0;
  /** The last two sentences' ends of playing. A sound is made while the one before it plays. */
  #played: [Promise<void>, Promise<void>] = [Promise.resolve(), Promise.resolve()];

  constructor(stage: PlaybackDependencies) {
    this.#stage = stage;
  }

  /** Settles once all that it has heard so far has been spoken, or it is cancelled. */
  get finished(): Promise<void> {
    return this.#played[1];
  }

  observe(event: TurnEvent): void {
    if (event.subCall) return;
    if (event.type === 'step-start') {
      const manner = this.#stage.findVoice(event.agent);
      this.#written ??= this.#stage.countCharactersUpTo(event.parent);
      const greeting = new SentenceSplitter();
      this.#step = { sentences: new SentenceSplitter(), manner, start: '', before: this.#written };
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
    manner: VoiceOptions,
    end: number,
    earlier: Promise<void>,
    previous: Promise<void>,
  ): Promise<void> {
    const { speaker, waitForSilence, onChange, onError } = this.#stage;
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
      await Promise.race([waitForSilence(), cancelled]);
      signal.throwIfAborted();
      [this.isSpeaking, this.spokenLength, synthesis.playedAt] = [true, end, Date.now()];
      onChange();
      await clip.play(signal);
    } catch (error) {
      if (!signal.aborted) onError(`The reply could not be spoken. ${errorMessage(error)}`);
      this.cancel();
    }
    if (--this.#waiting === 0) this.isSpeaking = false;
    onChange();
  }
}
