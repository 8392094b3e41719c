import { errorMessage } from '../formats/result';
import { SAMPLE_RATE, type Recogniser } from './recognisers';

/** So much silence ends an utterance. */
export const SILENCE_MS = 700;

/** What is told of speech. `detected` is followed by `dismissed`, or by `confirmed` and `ended`. */
export interface SpeechListener {
  detected(): void;
  /** It has gone on too long to be a noise. */
  confirmed(): void;
  dismissed(): void;
  ended(samples: Float32Array): void;
}

/** Its times are in ms since 1970. */
export interface Utterance {
  text: string;
  spokenMs: number;
  /** When it was known to be over, and when its words were known. */
  endedAt: number;
  recognisedAt: number;
}

/** Recognises utterances at once, and hands them on in the order that they were spoken. */
export class RecognitionQueue {
  /** Those whose words are not known yet. */
  pending = 0;
  readonly #recognise: Recogniser;
  readonly #signal: AbortSignal;
  #last: Promise<unknown> = Promise.resolve();

  constructor(recognise: Recogniser, signal: AbortSignal) {
    this.#recognise = recognise;
    this.#signal = signal;
  }

  /** Settles once all so far have been handed on. */
  get settled(): Promise<unknown> {
    return this.#last;
  }

  /** `take` is given the utterance, whose text may be empty, or else why it has none. */
  add(samples: Float32Array, take: (result: Utterance | string) => void): void {
    const heard = {
      endedAt: Date.now(),
      spokenMs: Math.max(0, (samples.length / SAMPLE_RATE) * 1000 - SILENCE_MS),
    };
    this.pending++;
    const result = this.#recognise(samples, this.#signal).then(
      (text) => ({ ...heard, text, recognisedAt: Date.now() }),
      (error: unknown) => `What you said was not recognised. ${errorMessage(error)}`,
    );
    this.#last = this.#last.then(async () => {
      const value = await result;
      this.pending--;
      if (!this.#signal.aborted) take(value);
    });
  }
}
