import { fingerprint } from '../formats/fingerprint';

/** An agent's voice. `rate` is a change such as `-4%`. */
export interface VoiceOptions {
  name?: string;
  rate?: string;
}

/** A sentence that is ready to be played, once. */
export interface Clip {
  voice: string;
  /** Settles when playback ends or the signal is aborted. */
  play(signal: AbortSignal): Promise<void>;
}

export interface Speaker {
  /** Synthesises a sentence. Throws a message for the user on failure. */
  prepare(text: string, options: VoiceOptions, signal: AbortSignal): Promise<Clip>;
  /** Settles once playback is silent. */
  pause(): Promise<void>;
  resume(): void;
}

export function parseSpeed({ rate = '' }: VoiceOptions): number {
  const factor = rate.trim().endsWith('%') ? 1 + parseFloat(rate) / 100 : Number(rate);
  return factor > 0 ? Math.min(2, Math.max(0.5, factor)) : 1;
}

/**
 * Finds the requested voice. An unknown name is mapped to one of `names` by its hash, so that each
 * agent keeps one voice and agents still sound different.
 */
export function chooseVoice(
  names: readonly string[],
  requested: string | undefined,
): string | undefined {
  if (!requested) return names[0];
  return (
    names.find((name) => name.toLowerCase() === requested.toLowerCase()) ??
    names[parseInt(fingerprint(requested).slice(0, 7), 32) % names.length]
  );
}

/** Makes a speaker from a function that synthesises an audio file. */
export function createAudioFileSpeaker(
  context: AudioContext,
  synthesise: (
    text: string,
    options: VoiceOptions,
    signal: AbortSignal,
  ) => Promise<{ voice: string; file: ArrayBuffer }>,
): Speaker {
  return {
    pause: () => context.suspend(),
    resume: () => void context.resume().catch(() => undefined),
    async prepare(text, options, signal) {
      const { voice, file } = await synthesise(text, options, signal);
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
