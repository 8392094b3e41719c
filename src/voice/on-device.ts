import { SAMPLE_RATE, type Recogniser } from './recognisers';

interface Wanted {
  langs: string[];
  processLocally: true;
}

interface Recognition {
  onresult: (event: { results: SpeechRecognitionResultList }) => void;
  onerror: (event: { error: string }) => void;
  onend: () => void;
  start(track?: MediaStreamTrack): void;
  stop(): void;
  abort(): void;
}

interface RecognitionClass {
  new (): Recognition;
  prototype: object;
  available(wanted: Wanted): Promise<string>;
}

/** There is none in a browser that cannot promise to keep the audio: it would ignore the request without a word. */
export function findOnDeviceRecognition(): RecognitionClass | undefined {
  const { SpeechRecognition: found } = globalThis as { SpeechRecognition?: RecognitionClass };
  return found && 'processLocally' in found.prototype ? found : undefined;
}

/** The browser's own recogniser. It throws unless the language is installed on the device. */
export async function createOnDeviceRecogniser(
  lang: string,
  context: AudioContext,
): Promise<Recogniser> {
  const Class = findOnDeviceRecognition();
  if (!Class || (await Class.available({ langs: [lang], processLocally: true })) !== 'available')
    throw new Error(
      `This browser cannot recognise ${lang} on the device, and Paddock does not let it send the audio away. Choose a server in Settings.`,
    );

  // It takes no recording, so the utterance is played to it.
  const recognise: Recogniser = (samples, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
      buffer.getChannelData(0).set(samples);
      const [source, sink] = [
        new AudioBufferSourceNode(context, { buffer }),
        context.createMediaStreamDestination(),
      ];
      const recognition = Object.assign(new Class(), {
        lang,
        continuous: true,
        processLocally: true,
      });
      let text = '';
      recognition.onresult = ({ results }) =>
        (text = Array.from(results, (result) => result[0]?.transcript).join(''));
      recognition.onerror = ({ error }) =>
        error !== 'no-speech' && reject(new Error(`The browser says: ${error}.`));
      const abort = (): void => recognition.abort();
      recognition.onend = () => {
        signal.removeEventListener('abort', abort);
        resolve(text.trim());
      };
      source.onended = () => recognition.stop();
      signal.addEventListener('abort', abort);
      source.connect(sink);
      recognition.start(sink.stream.getAudioTracks()[0]);
      source.start();
    });

  // A page has one recognition at a time: the start of another aborts it.
  let last: Promise<unknown> = Promise.resolve();
  return (samples, signal) => {
    const mine = last.then(() => recognise(samples, signal));
    last = mine.catch(() => undefined);
    return mine;
  };
}
