import { MicVAD } from '@ricky0123/vad-web/dist/real-time-vad';
import model from '@ricky0123/vad-web/dist/silero_vad_v5.onnx?url';
import worklet from '@ricky0123/vad-web/dist/vad.worklet.bundle.min.js?url';
import mjs from 'onnxruntime-web/ort-wasm-simd-threaded.mjs?url';
import wasm from 'onnxruntime-web/ort-wasm-simd-threaded.wasm?url';
import { errorMessage } from '../formats/result';
import { SILENCE_MS, type SpeechListener } from './utterances';

const MICROPHONE_ERRORS: Partial<Record<string, string>> = {
  NotAllowedError: "The microphone was refused. Allow it in the browser's settings for this site.",
  NotFoundError: 'There is no microphone. Connect one, and try again.',
  NotReadableError: 'The microphone could not be opened. Another program may be using it.',
};

const toAbsoluteUrl = (url: string): string => new URL(url, location.href).href;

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
      MICROPHONE_ERRORS[(cause as Error).name] ??
        `The microphone could not be opened: ${errorMessage(cause)}`,
      { cause },
    );
  });
}

/**
 * Opens the microphone, and reports to `listener` the speech that the Silero model detects. Throws
 * a message for the user if that fails. The signal turns the microphone off at once, even while
 * the detector is loading. The returned function ends the detector and any utterance in progress.
 */
export async function openMicrophone(
  listener: SpeechListener,
  onLost: () => void,
  audioContext: AudioContext,
  signal: AbortSignal,
): Promise<() => Promise<void>> {
  const stream = await openStream();
  const release = (): void => stream.getTracks().forEach((track) => track.stop());
  signal.addEventListener('abort', release);
  for (const track of stream.getTracks()) track.onended = onLost;
  // The library takes one folder for both of its files.
  const [folder = '', workletFolder] = [model, worklet].map(
    (url) => new URL('.', toAbsoluteUrl(url)).href,
  );
  try {
    signal.throwIfAborted();
    // A browser that blocked the audio context allows it once the microphone is open.
    audioContext.resume().catch(() => undefined);
    if (folder !== workletFolder) throw new Error('The detector’s files are in different folders.');
    const detector = await MicVAD.new({
      model: 'v5',
      baseAssetPath: folder,
      // The library would leak its own audio context if it failed to start.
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
          wasmPaths: { mjs: toAbsoluteUrl(mjs), wasm: toAbsoluteUrl(wasm) },
        });
      },
      onSpeechStart: () => listener.detected(),
      onSpeechRealStart: () => listener.confirmed(),
      onVADMisfire: () => listener.dismissed(),
      onSpeechEnd: (samples) => listener.ended(samples),
    });
    return () => detector.destroy();
  } catch (cause) {
    release();
    throw new Error(`The speech detector did not load. ${errorMessage(cause)}`, { cause });
  }
}
