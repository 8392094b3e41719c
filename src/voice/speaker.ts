import { fingerprint } from '../formats/fingerprint';

/** An agent's voice. `rate` is a change such as `-4%`. */
export interface VoiceOptions {
  name?: string;
  rate?: string;
}

/** A sentence that is ready to be played, once. */
export interface Clip {
  voice: string;
  /** Settles when it has ended, or the signal is aborted. */
  play(signal: AbortSignal): Promise<void>;
}

export interface Speaker {
  /** It throws, in words, if it cannot. */
  prepare(text: string, manner: VoiceOptions, signal: AbortSignal): Promise<Clip>;
  /** Settles once it is silent. */
  pause(): Promise<void>;
  resume(): void;
}

export function parseSpeed({ rate = '' }: VoiceOptions): number {
  const factor = rate.trim().endsWith('%') ? 1 + parseFloat(rate) / 100 : Number(rate);
  return factor > 0 ? Math.min(2, Math.max(0.5, factor)) : 1;
}

/** The voice of that name. A name from elsewhere always gets the same one of these, so that agents still differ. */
export function chooseVoice(
  names: readonly string[],
  wanted: string | undefined,
): string | undefined {
  if (!wanted) return names[0];
  return (
    names.find((name) => name.toLowerCase() === wanted.toLowerCase()) ??
    names[parseInt(fingerprint(wanted).slice(0, 7), 32) % names.length]
  );
}

/** A speaker for whatever gives a sound file. */
export function createAudioFileSpeaker(
  context: AudioContext,
  make: (
    text: string,
    manner: VoiceOptions,
    signal: AbortSignal,
  ) => Promise<{ voice: string; file: ArrayBuffer }>,
): Speaker {
  return {
    pause: () => context.suspend(),
    resume: () => void context.resume().catch(() => undefined),
    async prepare(text, manner, signal) {
      const { voice, file } = await make(text, manner, signal);
      const source = new AudioBufferSourceNode(context, {
        buffer: await context.decodeAudioData(file),
      });
      source.connect(context.destination);
      const play = (signal: AbortSignal): Promise<void> =>
        new Promise((resolve) => {
          source.onended = () => resolve();
          signal.addEventListener('abort', () => {
            source.disconnect();
            resolve();
          });
          source.start();
        });
      return { voice, play };
    },
  };
}
