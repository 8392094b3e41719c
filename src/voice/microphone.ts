import { MicVAD } from '@ricky0123/vad-web/dist/real-time-vad';
import model from '@ricky0123/vad-web/dist/silero_vad_v5.onnx?url';
import worklet from '@ricky0123/vad-web/dist/vad.worklet.bundle.min.js?url';
import mjs from 'onnxruntime-web/ort-wasm-simd-threaded.mjs?url';
import wasm from 'onnxruntime-web/ort-wasm-simd-threaded.wasm?url';
import { errorMessage } from '../formats/result';
import { SILENCE_MS, type SpeechListener } from './utterances';

const FAULTS: Partial<Record<string, string>> = {
  NotAllowedError: "The microphone was refused. Allow it in the browser's settings for this site.",
  NotFoundError: 'There is no microphone. Connect one, and try again.',
  NotReadableError: 'The microphone could not be opened. Another program may be using it.',
};

const absolute = (url: string): string => new URL(url, location.href).href;

async function openStream(): Promise<MediaStream> {
  if (!isSecureContext)
    throw new Error('A browser gives the microphone only to a page on https or on localhost.');
  // Without echo cancellation, a spoken reply would interrupt itself.
  const audio = {
    channelCount: 1,
    echoCancellation: true,
    autoGainControl: true,
    noiseSuppression: true,
  };
  return navigator.mediaDevices.getUserMedia({ audio }).catch((cause: unknown) => {
    throw new Error(
      FAULTS[(cause as Error).name] ?? `The microphone could not be opened: ${errorMessage(cause)}`,
      { cause },
    );
  });
}

/**
 * Opens the microphone, and tells `ears` of speech in it, as Silero detects that. It throws, in
 * words, if it cannot. The signal turns the microphone off at once, even while the detector loads.
 * The function that it gives ends the detector, and any utterance under way.
 */
export async function openMicrophone(
  ears: SpeechListener,
  onLost: () => void,
  audioContext: AudioContext,
  signal: AbortSignal,
): Promise<() => Promise<void>> {
  const stream = await openStream();
  const release = (): void => stream.getTracks().forEach((track) => track.stop());
  signal.addEventListener('abort', release);
  for (const track of stream.getTracks()) track.onended = onLost;
  // The library takes one folder for both of its files.
  const [folder = '', same] = [model, worklet].map((url) => new URL('.', absolute(url)).href);
  try {
    signal.throwIfAborted();
    // A browser that kept it from starting allows that now that the microphone is open.
    audioContext.resume().catch(() => undefined);
    if (folder !== same) throw new Error('Its files are in different folders.');
    const detector = await MicVAD.new({
      model: 'v5',
      baseAssetPath: folder,
      // The library would leave one of its own open if it failed to start.
      audioContext,
      getStream: () => Promise.resolve(stream),
      submitUserSpeechOnPause: true,
      positiveSpeechThreshold: 0.5,
      negativeSpeechThreshold: 0.35,
      preSpeechPadMs: 240,
      minSpeechMs: 250,
      redemptionMs: SILENCE_MS,
      ortConfig: ({ env }) => {
        env.logLevel = 'error';
        Object.assign(env.wasm, {
          numThreads: 1,
          wasmPaths: { mjs: absolute(mjs), wasm: absolute(wasm) },
        });
      },
      onSpeechStart: () => ears.detected(),
      onSpeechRealStart: () => ears.confirmed(),
      onVADMisfire: () => ears.dismissed(),
      onSpeechEnd: (samples) => ears.ended(samples),
    });
    return () => detector.destroy();
  } catch (cause) {
    release();
    throw new Error(`The speech detector did not load. ${errorMessage(cause)}`, { cause });
  }
}
