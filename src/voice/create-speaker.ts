import { postAudioRequest } from './endpoint';
import type { VoiceSettings } from './settings';
import { chooseVoice, createAudioFileSpeaker, parseSpeed, type Speaker } from './speaker';

type SpeakerSettings = NonNullable<VoiceSettings['speaker']>;

const VOICE_LIST_TIMEOUT_MS = 500;

/**
 * Lists the language's local voices, with those of its region first. Other voices would send the
 * text to the browser's vendor.
 */
async function listLocalVoices(language: string): Promise<SpeechSynthesisVoice[]> {
  if (!('speechSynthesis' in globalThis)) return [];
  if (speechSynthesis.getVoices().length === 0)
    await new Promise((resolve) => {
      speechSynthesis.addEventListener('voiceschanged', resolve, { once: true });
      setTimeout(resolve, VOICE_LIST_TIMEOUT_MS);
    });
  const splitLanguageTag = (tag: string): string[] => tag.toLowerCase().split(/[-_]/);
  const [baseLanguage, region] = splitLanguageTag(language);
  const rank = (voice: SpeechSynthesisVoice): number =>
    Number(splitLanguageTag(voice.lang)[1] === region) * 2 + Number(voice.default);
  return speechSynthesis
    .getVoices()
    .filter(({ localService, lang }) => localService && splitLanguageTag(lang)[0] === baseLanguage)
    .sort((a, b) => rank(b) - rank(a));
}

function createSystemSpeaker(
  voices: readonly SpeechSynthesisVoice[],
  defaultVoice: string | undefined,
): Speaker {
  return {
    pause: () => Promise.resolve(speechSynthesis.pause()),
    resume: () => speechSynthesis.resume(),
    prepare(text, options) {
      const name =
        chooseVoice(
          voices.map(({ name }) => name),
          options.name ?? defaultVoice,
        ) ?? '';
      const utterance = Object.assign(new SpeechSynthesisUtterance(text), {
        voice: voices.find((voice) => voice.name === name),
        rate: parseSpeed(options),
      });
      const play = (signal: AbortSignal): Promise<void> =>
        new Promise((resolve, reject) => {
          utterance.onend = () => resolve();
          utterance.onerror = ({ error }) =>
            reject(new Error(`The system’s speech reported an error: ${error}.`));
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

function createServerSpeaker(settings: SpeakerSettings, context: AudioContext): Speaker {
  const { model = 'tts-1', voice: defaultVoice = 'alloy' } = settings;
  return createAudioFileSpeaker(context, (input, options, signal) => {
    async function speakAs(voice: string): Promise<{ voice: string; file: ArrayBuffer }> {
      const response = await postAudioRequest(
        settings,
        'speech',
        { model, input, voice, speed: parseSpeed(options), response_format: 'wav' },
        signal,
      );
      return { voice, file: await response.arrayBuffer() };
    }
    // An imported agent may name a voice that this server lacks.
    return speakAs(options.name ?? defaultVoice).catch((error: unknown) => {
      if (options.name && [400, 404, 422].includes(Number((error as Error).cause)))
        return speakAs(defaultVoice);
      throw error;
    });
  });
}

/**
 * Creates the speaker that the settings ask for. Throws a message for the user if none can speak
 * the language.
 */
export async function createSpeaker(
  settings: SpeakerSettings,
  language: string,
  context: AudioContext,
): Promise<Speaker> {
  const { kind, voice } = settings;
  if (kind === 'server') return createServerSpeaker(settings, context);
  const voices = kind === 'flite' ? [] : await listLocalVoices(language);
  if (voices.length > 0) return createSystemSpeaker(voices, voice);
  if (kind === 'flite' || (!kind && /^en\b/i.test(language)))
    return (await import('./flite')).createFliteSpeaker(context, voice);
  throw new Error(
    `This system has no local voice for ${language}. Choose another way of speaking in Settings.`,
  );
}
