import type { TurnEvent } from '../agent';
import { SpeechQueue, type PlaybackDependencies, type Synthesis } from './speech-queue';
import {
  SILENCE_MS,
  type RecognitionQueue,
  type SpeechListener,
  type Utterance,
} from './utterances';

export type DialoguePhase = 'listening' | 'hearing' | 'recognising' | 'thinking' | 'speaking';

/** The timings of the speech around one turn. A typed message has no utterance. */
export interface TurnSpeech {
  utterance?: Omit<Utterance, 'text'> & { silenceMs: number };
  syntheses: Synthesis[];
  /** The time from detecting the user's interruption to silence. */
  bargeMs?: number;
}

/** Follows a turn's events in order to speak its replies. */
export interface TurnFollower {
  observe: (event: TurnEvent) => void;
  /** Must be called when the turn is over. Settles when the replies have been spoken. */
  end: () => Promise<TurnSpeech>;
}

/** What a dialogue needs from the chat that it speaks for. */
export interface DialogueHost extends Omit<PlaybackDependencies, 'waitForSilence'> {
  isBusy: () => boolean;
  /** Settles when the turn under way is over. */
  idle: () => Promise<unknown>;
  /**
   * Runs a turn, and returns whether the message was accepted. `heard` is how many characters of
   * the previous reply were spoken before an interruption.
   */
  send: (text: string, heard?: number) => Promise<boolean>;
  stop: () => unknown;
  /** Receives an utterance that could not be sent, so that it is not lost. */
  keepUnsent: (text: string) => void;
}

interface SpokenReply {
  speech: SpeechQueue;
  isRunning: boolean;
  bargeMs?: number;
}

/**
 * A conversation by voice. If the user speaks while the model is working, the utterance is queued.
 * If the user speaks while a reply is being spoken, playback pauses at once, and the turn is
 * cancelled if the sound proves to be more than a noise.
 */
export class Dialogue implements SpeechListener {
  /** The utterances that are waiting to be sent. */
  readonly queue: Utterance[] = [];
  /**
   * How many characters of the last reply were spoken before an interruption. The next message
   * carries this, whether it is spoken or typed.
   */
  spokenLength?: number;
  readonly #host: DialogueHost;
  readonly #utterances: RecognitionQueue;
  #reply?: SpokenReply;
  #sending?: Utterance;
  /** Present while the user is speaking. */
  #userSpeech?: { released: Promise<void>; release: () => void; pausedMs?: Promise<number> };
  #isDraining = false;
  #isClosed = false;

  constructor(host: DialogueHost, utterances: RecognitionQueue) {
    this.#host = host;
    this.#utterances = utterances;
  }

  get phase(): DialoguePhase {
    if (this.#userSpeech) return 'hearing';
    if (this.#reply?.speech.isSpeaking) return 'speaking';
    if (this.#reply ?? this.#sending) return 'thinking';
    return this.#utterances.pending > 0 ? 'recognising' : 'listening';
  }

  detected(): void {
    const { speaker, onChange } = this.#host;
    const started = performance.now();
    const pausedMs = this.#hasSpoken()
      ? speaker.pause().then(() => performance.now() - started)
      : undefined;
    let release = (): void => undefined;
    const released = new Promise<void>((resolve) => (release = resolve));
    this.#userSpeech?.release();
    this.#userSpeech = { released, release, pausedMs };
    onChange();
  }

  confirmed(): void {
    const reply = this.#reply;
    if (!reply || !this.#hasSpoken()) return;
    void this.#userSpeech?.pausedMs?.then((ms) => (reply.bargeMs = ms));
    this.spokenLength = reply.speech.spokenLength;
    this.interruptReply();
  }

  dismissed(): void {
    this.#userSpeech?.release();
    this.#userSpeech = undefined;
    this.#host.speaker.resume();
    this.#host.onChange();
  }

  ended(samples: Float32Array): void {
    this.#utterances.add(samples, (result) => {
      if (typeof result === 'string') this.#host.onError(result);
      else if (this.#isClosed) this.#host.keepUnsent(result.text);
      else if (result.text) this.queue.push(result);
      this.#host.onChange();
      void this.#drain();
    });
    this.dismissed();
  }

  /** Ends the reply that is under way, and its turn. */
  interruptReply(): void {
    this.#reply?.speech.cancel();
    if (this.#reply?.isRunning) this.#host.stop();
    this.#host.onChange();
  }

  /** Stops speaking, but lets the turn continue. */
  close(): void {
    this.#isClosed = true;
    this.#reply?.speech.cancel();
    for (const { text } of this.queue.splice(0)) this.#host.keepUnsent(text);
  }

  /** Must be called as each turn begins, whether its message was spoken or typed. */
  follow(): TurnFollower {
    this.#reply?.speech.cancel();
    const speech = new SpeechQueue({
      ...this.#host,
      waitForSilence: async () => this.#userSpeech?.released,
    });
    const reply: SpokenReply = { speech, isRunning: true };
    this.#reply = reply;
    const sent = this.#sending;
    this.#sending = undefined;
    this.spokenLength = undefined;
    this.#host.onChange();
    return {
      observe(event) {
        speech.observe(event);
        if (event.type === 'turn-end' && event.ending.kind === 'stopped') speech.cancel();
      },
      end: async () => {
        reply.isRunning = false;
        await speech.finished;
        if (this.#reply === reply) this.#reply = undefined;
        this.#host.onChange();
        const utterance = sent && {
          spokenMs: sent.spokenMs,
          endedAt: sent.endedAt,
          recognisedAt: sent.recognisedAt,
          silenceMs: SILENCE_MS,
        };
        return { utterance, syntheses: speech.syntheses, bargeMs: reply.bargeMs };
      },
    };
  }

  #hasSpoken(): boolean {
    return !!this.#reply?.speech.syntheses.some(({ playedAt }) => playedAt);
  }

  async #drain(): Promise<void> {
    if (this.#isDraining) return;
    this.#isDraining = true;
    while (this.queue.length > 0) {
      await this.#host.idle();
      await this.#reply?.speech.finished;
      // A typed message may have started another turn in the meantime.
      if (this.#host.isBusy()) continue;
      const next = this.queue.shift();
      this.#sending = next;
      if (next && !(await this.#host.send(next.text, this.spokenLength)))
        this.#host.keepUnsent(next.text);
      this.#sending = undefined;
      this.#host.onChange();
    }
    this.#isDraining = false;
  }
}
