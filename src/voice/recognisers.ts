import { encodeWAV } from '@ricky0123/vad-web/dist/utils';
import { parseJson, valueAt } from '../formats/json';
import { postAudioRequest } from './endpoint';
import type { AudioEndpoint } from './settings';

export const SAMPLE_RATE = 16_000;

/** Returns the text of an utterance, which may be empty. Throws a message for the user on failure. */
export type Recogniser = (samples: Float32Array, signal: AbortSignal) => Promise<string>;

/** Ollama takes clips of about half a minute. */
const MAX_CLIP_SAMPLES = 28 * SAMPLE_RATE;
const FRAME_SAMPLES = SAMPLE_RATE / 10;

/** Cuts a long utterance at the quietest moment of each clip's last quarter. */
export function splitIntoClips(samples: Float32Array): Float32Array[] {
  if (samples.length <= MAX_CLIP_SAMPLES) return [samples];
  const loudnessAt = (position: number): number =>
    samples
      .subarray(position - FRAME_SAMPLES, position)
      .reduce((sum, sample) => sum + sample ** 2, 0);
  let cut = MAX_CLIP_SAMPLES;
  for (
    let position = MAX_CLIP_SAMPLES;
    position > MAX_CLIP_SAMPLES * 0.75;
    position -= FRAME_SAMPLES
  )
    if (loudnessAt(position) < loudnessAt(cut)) cut = position;
  return [samples.subarray(0, cut), ...splitIntoClips(samples.subarray(cut))];
}

const WAV_FORMAT_PCM = 1;

export function createServerRecogniser(endpoint: AudioEndpoint, language: string): Recogniser {
  return async (samples, signal) => {
    const texts = [];
    for (const clip of splitIntoClips(samples)) {
      const form = new FormData();
      form.set(
        'file',
        new Blob([encodeWAV(clip, WAV_FORMAT_PCM, SAMPLE_RATE, 1, 16)], { type: 'audio/wav' }),
        'speech.wav',
      );
      form.set('model', endpoint.model ?? 'whisper-1');
      // The endpoint takes a language without its region.
      form.set('language', language.replace(/-.*/, '').toLowerCase());
      const text = valueAt(
        parseJson(await (await postAudioRequest(endpoint, 'transcriptions', form, signal)).text()),
        ['text'],
      );
      if (typeof text !== 'string') throw new Error('The speech server’s answer holds no text.');
      texts.push(text.trim());
    }
    return texts.join(' ').trim();
  };
}
