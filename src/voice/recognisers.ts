import { encodeWAV } from '@ricky0123/vad-web/dist/utils';
import { parseJson, valueAt } from '../formats/json';
import { postAudioRequest } from './endpoint';
import type { AudioEndpoint } from './settings';

export const SAMPLE_RATE = 16_000;

/** Gives the words of an utterance, which may be none. It throws, in words, if it cannot. */
export type Recogniser = (samples: Float32Array, signal: AbortSignal) => Promise<string>;

/** Ollama takes clips of about half a minute. */
const MAX_CLIP = 28 * SAMPLE_RATE;
const FRAME = SAMPLE_RATE / 10;

/** Cuts a long utterance at the quietest moment of each clip's last quarter. */
export function splitIntoClips(samples: Float32Array): Float32Array[] {
  if (samples.length <= MAX_CLIP) return [samples];
  const loudnessAt = (at: number): number =>
    samples.subarray(at - FRAME, at).reduce((sum, one) => sum + one ** 2, 0);
  let cut = MAX_CLIP;
  for (let at = MAX_CLIP; at > MAX_CLIP * 0.75; at -= FRAME)
    if (loudnessAt(at) < loudnessAt(cut)) cut = at;
  return [samples.subarray(0, cut), ...splitIntoClips(samples.subarray(cut))];
}

const PCM = 1;

export function createServerRecogniser(endpoint: AudioEndpoint, language: string): Recogniser {
  return async (samples, signal) => {
    const texts = [];
    for (const clip of splitIntoClips(samples)) {
      const form = new FormData();
      form.set(
        'file',
        new Blob([encodeWAV(clip, PCM, SAMPLE_RATE, 1, 16)], { type: 'audio/wav' }),
        'speech.wav',
      );
      form.set('model', endpoint.model ?? 'whisper-1');
      // The endpoint takes a language without its region.
      form.set('language', language.replace(/-.*/, '').toLowerCase());
      const text = valueAt(
        parseJson(await (await postAudioRequest(endpoint, 'transcriptions', form, signal)).text()),
        ['text'],
      );
      if (typeof text !== 'string') throw new Error('Its answer holds no text.');
      texts.push(text.trim());
    }
    return texts.join(' ').trim();
  };
}
