import type { TurnEvent } from '../agent';
import { errorMessage } from '../formats/result';
import { SentenceSplitter, type Sentence } from './sentences';
import type { Speaker, VoiceOptions } from './speaker';

/** The synthesis of one sentence. The times are in milliseconds since 1970. */
export interface Synthesis {
  voice: string;
  start: number;
  end: number;
  playedAt?: number;
}

export interface PlaybackDependencies {
  speaker: Speaker;
  findVoice: (agent: string | undefined) => VoiceOptions;
  /**
   * Counts the characters of the replies since the user's last message, up to and including the
   * message `id`.
   */
  countCharactersUpTo: (id: string | null) => number;
  /** Settles when the user is not speaking. */
  waitForSilence: () => Promise<void>;
  onChange: () => void;
  onError: (message: string) => void;
}

/** Matches the start of JSON or of a call that was written as text. Neither is read aloud. */
const DATA_START = /^\s*(?:\{|\[\s*\{|<(?:tool_call|function))/;

/**
 * Speaks the replies of one turn. It reads only the turn's events, which never carry text that a
 * policy has yet to pass.
 */
export class SpeechQueue {
  readonly syntheses: Synthesis[] = [];
  /** Speech has begun, and there is more to say. */
  isSpeaking = false;
  /** The characters of the turn's replies up to the end of the last sentence that was begun. */
  spokenLength = 0;
  readonly #deps: PlaybackDependencies;
  readonly #stop = new AbortController();
  #step = {
    sentences: new SentenceSplitter(),
    voiceOptions: {} as VoiceOptions,
    start: '',
    before: 0,
  };
  /**
   * Starts above 0 when a turn is continued or retried, because `spokenLength` counts from the
   * user's message.
   */
  #writtenLength?: number;
  #pendingCount = 0;
  /**
   * These settle when the last two queued sentences have been played. A sentence is synthesised
   * while the one before it plays.
   */
  #played: [Promise<void>, Promise<void>] = [Promise.resolve(), Promise.resolve()];

  constructor(deps: PlaybackDependencies) {
    this.#deps = deps;
  }

  /** Settles when everything queued so far has been spoken or cancelled. */
  get finished(): Promise<void> {
    return this.#played[1];
  }

  observe(event: TurnEvent): void {
    if (event.subCall) return;
    if (event.type === 'step-start') {
      const voiceOptions = this.#deps.findVoice(event.agent);
      this.#writtenLength ??= this.#deps.countCharactersUpTo(event.parent);
      const greeting = new SentenceSplitter();
      this.#step = {
        sentences: new SentenceSplitter(),
        voiceOptions,
        start: '',
        before: this.#writtenLength,
      };
      this.#enqueue(
        [...greeting.add(event.greeting ?? ''), ...greeting.end()].map(({ text }) => ({
          text,
          end: 0,
        })),
      );
    }
    const step = this.#step;
    if (event.type === 'text') {
      this.#writtenLength = (this.#writtenLength ?? 0) + event.text.length;
      if (step.start.length < 100) step.start += event.text;
      if (!DATA_START.test(step.start)) this.#enqueue(step.sentences.add(event.text));
    }
    if (event.type === 'step-end' && !DATA_START.test(step.start))
      this.#enqueue(step.sentences.end());
  }

  cancel(): void {
    this.#stop.abort();
    this.isSpeaking = false;
  }

  #enqueue(sentences: readonly Sentence[]): void {
    const { voiceOptions, before } = this.#step;
    for (const { text, end } of sentences) {
      const [earlier, previous] = this.#played;
      this.#pendingCount++;
      this.#played = [
        previous,
        this.#synthesiseAndPlay(text, voiceOptions, before + end, earlier, previous),
      ];
    }
  }

  async #synthesiseAndPlay(
    text: string,
    voiceOptions: VoiceOptions,
    end: number,
    earlier: Promise<void>,
    previous: Promise<void>,
  ): Promise<void> {
    const { speaker, waitForSilence, onChange, onError } = this.#deps;
    const { signal } = this.#stop;
    const cancelled = new Promise((resolve) => signal.addEventListener('abort', resolve));
    try {
      await earlier;
      signal.throwIfAborted();
      const start = Date.now();
      const clip = await speaker.prepare(text, voiceOptions, signal);
      const synthesis: Synthesis = { voice: clip.voice, start, end: Date.now() };
      this.syntheses.push(synthesis);
      await previous;
      signal.throwIfAborted();
      await Promise.race([waitForSilence(), cancelled]);
      signal.throwIfAborted();
      this.isSpeaking = true;
      this.spokenLength = end;
      synthesis.playedAt = Date.now();
      onChange();
      await clip.play(signal);
    } catch (error) {
      if (!signal.aborted) onError(`The reply could not be spoken. ${errorMessage(error)}`);
      this.cancel();
    }
    if (--this.#pendingCount === 0) this.isSpeaking = false;
    onChange();
  }
}
