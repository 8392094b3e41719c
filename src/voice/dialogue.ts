import type { TurnEvent } from '../agent';
import { SpeechQueue, type PlaybackDependencies, type Synthesis } from './speech-queue';
import {
  SILENCE_MS,
  type RecognitionQueue,
  type SpeechListener,
  type Utterance,
} from './utterances';

export type DialoguePhase = 'listening' | 'hearing' | 'recognising' | 'thinking' | 'speaking';

/** How the speech around one turn went. A message that was typed has no utterance. */
export interface TurnSpeech {
  utterance?: Omit<Utterance, 'text'> & { silenceMs: number };
  syntheses: Synthesis[];
  /** From the detection of the speech that interrupted it, to silence. */
  bargeMs?: number;
}

/** Follows a turn. */
export interface TurnFollower {
  observe: (event: TurnEvent) => void;
  /** Is called once the turn is over, and settles once it has been spoken. */
  end: () => Promise<TurnSpeech>;
}

export interface DialogueHost extends Omit<PlaybackDependencies, 'waitForSilence'> {
  isBusy: () => boolean;
  /** Settles when the turn under way is over. */
  idle: () => Promise<unknown>;
  /** Runs a turn, and gives whether the message was taken. `heard` is where the reply before it was cut. */
  send: (text: string, heard?: number) => Promise<boolean>;
  stop: () => unknown;
  /** Is given what was said and could not be sent, so that it is not lost. */
  keepUnsent: (text: string) => void;
}

interface Reply {
  speech: SpeechQueue;
  isRunning: boolean;
  bargeMs?: number;
}

/**
 * A conversation by voice. Speech while the model works waits its turn. Speech once a reply is
 * being spoken pauses that at once, and cancels its turn when it proves to be more than a noise.
 */
export class Dialogue implements SpeechListener {
  /** What was said, and waits for its turn. */
  readonly queue: Utterance[] = [];
  /** Where the last reply was cut, for the next message, whether that is spoken or typed. */
  spokenLength?: number;
  readonly #partner: DialogueHost;
  readonly #utterances: RecognitionQueue;
  #reply?: Reply;
  #sending?: Utterance;
  /** While the user speaks. */
  #floor?: { released: Promise<void>; release: () => void; pausedMs?: Promise<number> };
  #isDraining = false;
  #isClosed = false;

  constructor(partner: DialogueHost, utterances: RecognitionQueue) {
    this.#partner = partner;
    this.#utterances = utterances;
  }

  get phase(): DialoguePhase {
    if (this.#floor) return 'hearing';
    if (this.#reply?.speech.isSpeaking) return 'speaking';
    if (this.#reply ?? this.#sending) return 'thinking';
    return this.#utterances.pending > 0 ? 'recognising' : 'listening';
  }

  detected(): void {
    const { speaker, onChange } = this.#partner;
    const started = performance.now();
    const pausedMs = this.#hasSpoken()
      ? speaker.pause().then(() => performance.now() - started)
      : undefined;
    let release = (): void => undefined;
    const released = new Promise<void>((resolve) => (release = resolve));
    this.#floor?.release();
    this.#floor = { released, release, pausedMs };
    onChange();
  }

  confirmed(): void {
    const reply = this.#reply;
    if (!reply || !this.#hasSpoken()) return;
    void this.#floor?.pausedMs?.then((ms) => (reply.bargeMs = ms));
    this.spokenLength = reply.speech.spokenLength;
    this.interruptReply();
  }

  dismissed(): void {
    this.#floor?.release();
    this.#floor = undefined;
    this.#partner.speaker.resume();
    this.#partner.onChange();
  }

  ended(samples: Float32Array): void {
    this.#utterances.add(samples, (result) => {
      if (typeof result === 'string') this.#partner.onError(result);
      else if (this.#isClosed) this.#partner.keepUnsent(result.text);
      else if (result.text) this.queue.push(result);
      this.#partner.onChange();
      void this.#drain();
    });
    this.dismissed();
  }

  /** Ends the reply that is under way, and its turn. */
  interruptReply(): void {
    this.#reply?.speech.cancel();
    if (this.#reply?.isRunning) this.#partner.stop();
    this.#partner.onChange();
  }

  /** Falls silent, and lets the turn run on. */
  close(): void {
    this.#isClosed = true;
    this.#reply?.speech.cancel();
    for (const { text } of this.queue.splice(0)) this.#partner.keepUnsent(text);
  }

  /** For each turn as it begins, whether it was spoken or typed. */
  follow(): TurnFollower {
    this.#reply?.speech.cancel();
    const speech = new SpeechQueue({
      ...this.#partner,
      waitForSilence: async () => this.#floor?.released,
    });
    const reply: Reply = (this.#reply = { speech, isRunning: true });
    const said = this.#sending;
    this.#sending = this.spokenLength = undefined;
    this.#partner.onChange();
    return {
      observe(event) {
        speech.observe(event);
        if (event.type === 'turn-end' && event.ending.kind === 'stopped') speech.cancel();
      },
      end: async () => {
        reply.isRunning = false;
        await speech.finished;
        if (this.#reply === reply) this.#reply = undefined;
        this.#partner.onChange();
        const utterance = said && {
          spokenMs: said.spokenMs,
          endedAt: said.endedAt,
          recognisedAt: said.recognisedAt,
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
      await this.#partner.idle();
      await this.#reply?.speech.finished;
      // A message was typed meanwhile.
      if (this.#partner.isBusy()) continue;
      const next = (this.#sending = this.queue.shift());
      if (next && !(await this.#partner.send(next.text, this.spokenLength)))
        this.#partner.keepUnsent(next.text);
      this.#sending = undefined;
      this.#partner.onChange();
    }
    this.#isDraining = false;
  }
}
