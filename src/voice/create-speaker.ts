import { postAudioRequest } from './endpoint';
import type { VoiceSettings } from './settings';
import { chooseVoice, createAudioFileSpeaker, parseSpeed, type Speaker } from './speaker';

type Wishes = NonNullable<VoiceSettings['speaker']>;

const VOICES_MS = 500;

/** The others are spoken by a server of the browser's maker. Those of the region come first. */
async function localVoices(language: string): Promise<SpeechSynthesisVoice[]> {
  if (!('speechSynthesis' in globalThis)) return [];
  if (speechSynthesis.getVoices().length === 0)
    await new Promise((resolve) => {
      speechSynthesis.addEventListener('voiceschanged', resolve, { once: true });
      setTimeout(resolve, VOICES_MS);
    });
  const partsOf = (tag: string): string[] => tag.toLowerCase().split(/[-_]/);
  const [spoken, region] = partsOf(language);
  const rank = (voice: SpeechSynthesisVoice): number =>
    Number(partsOf(voice.lang)[1] === region) * 2 + Number(voice.default);
  return speechSynthesis
    .getVoices()
    .filter(({ localService, lang }) => localService && partsOf(lang)[0] === spoken)
    .sort((a, b) => rank(b) - rank(a));
}

function systemSpeaker(
  voices: readonly SpeechSynthesisVoice[],
  usual: string | undefined,
): Speaker {
  return {
    pause: () => Promise.resolve(speechSynthesis.pause()),
    resume: () => speechSynthesis.resume(),
    prepare(text, manner) {
      const name =
        chooseVoice(
          voices.map(({ name }) => name),
          manner.name ?? usual,
        ) ?? '';
      const utterance = Object.assign(new SpeechSynthesisUtterance(text), {
        voice: voices.find((one) => one.name === name),
        rate: parseSpeed(manner),
      });
      const play = (signal: AbortSignal): Promise<void> =>
        new Promise((resolve, reject) => {
          utterance.onend = () => resolve();
          utterance.onerror = ({ error }) => reject(new Error(`The system says: ${error}.`));
          signal.addEventListener('abort', () => {
            resolve();
            speechSynthesis.cancel();
          });
          speechSynthesis.speak(utterance);
        });
      return Promise.resolve({ voice: name, play });
    },
  };
}

function serverSpeaker(wishes: Wishes, context: AudioContext): Speaker {
  const { model = 'tts-1', voice: usual = 'alloy' } = wishes;
  return createAudioFileSpeaker(context, (input, manner, signal) => {
    async function speakAs(voice: string): Promise<{ voice: string; file: ArrayBuffer }> {
      const response = await postAudioRequest(
        wishes,
        'speech',
        { model, input, voice, speed: parseSpeed(manner), response_format: 'wav' },
        signal,
      );
      return { voice, file: await response.arrayBuffer() };
    }
    // An imported agent may name a voice that this server lacks.
    return speakAs(manner.name ?? usual).catch((error: unknown) => {
      if (manner.name && [400, 404, 422].includes(Number((error as Error).cause)))
        return speakAs(usual);
      throw error;
    });
  });
}

/** It throws, in words, if nothing can speak the language as the settings want. */
export async function createSpeaker(
  wishes: Wishes,
  language: string,
  context: AudioContext,
): Promise<Speaker> {
  const { kind, voice } = wishes;
  if (kind === 'server') return serverSpeaker(wishes, context);
  const voices = kind === 'flite' ? [] : await localVoices(language);
  if (voices.length > 0) return systemSpeaker(voices, voice);
  if (kind === 'flite' || (!kind && /^en\b/i.test(language)))
    return (await import('./flite')).createFliteSpeaker(context, voice);
  throw new Error(
    `This system has no local voice for ${language}. Choose another way of speaking in Settings.`,
  );
}
