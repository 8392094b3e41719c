import { errorMessage } from '../formats/result';
import { SAMPLE_RATE, type Recogniser } from './recognisers';

/** This much silence ends an utterance. */
export const SILENCE_MS = 700;

/**
 * Receives the speech detector's events. `detected` is followed either by `dismissed`, or by
 * `confirmed` and `ended`.
 */
export interface SpeechListener {
  detected(): void;
  /** The sound has lasted too long to be a noise. */
  confirmed(): void;
  dismissed(): void;
  ended(samples: Float32Array): void;
}

/** Something that the user has said. `endedAt` and `recognisedAt` are in milliseconds since 1970. */
export interface Utterance {
  text: string;
  spokenMs: number;
  /** When the detector decided that the utterance was over. */
  endedAt: number;
  recognisedAt: number;
}

/** Recognises utterances concurrently, and delivers them in the order in which they were spoken. */
export class RecognitionQueue {
  /** The number of utterances that have not been delivered yet. */
  pending = 0;
  readonly #recognise: Recogniser;
  readonly #signal: AbortSignal;
  #last: Promise<unknown> = Promise.resolve();

  constructor(recognise: Recogniser, signal: AbortSignal) {
    this.#recognise = recognise;
    this.#signal = signal;
  }

  /** Settles when every utterance so far has been delivered. */
  get settled(): Promise<unknown> {
    return this.#last;
  }

  /** `onResult` receives the utterance, whose text may be empty, or else an error message. */
  add(samples: Float32Array, onResult: (result: Utterance | string) => void): void {
    const timing = {
      endedAt: Date.now(),
      spokenMs: Math.max(0, (samples.length / SAMPLE_RATE) * 1000 - SILENCE_MS),
    };
    this.pending++;
    const result = this.#recognise(samples, this.#signal).then(
      (text) => ({ ...timing, text, recognisedAt: Date.now() }),
      (error: unknown) => `What you said was not recognised. ${errorMessage(error)}`,
    );
    this.#last = this.#last.then(async () => {
      const value = await result;
      this.pending--;
      if (!this.#signal.aborted) onResult(value);
    });
  }
}
