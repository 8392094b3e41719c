import { SAMPLE_RATE, type Recogniser } from './recognisers';

interface AvailabilityQuery {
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
  available(query: AvailabilityQuery): Promise<string>;
}

/**
 * Returns nothing in a browser without `processLocally`, which would silently ignore that option
 * and send the audio to a server.
 */
export function findOnDeviceRecognition(): RecognitionClass | undefined {
  const { SpeechRecognition: found } = globalThis as { SpeechRecognition?: RecognitionClass };
  return found && 'processLocally' in found.prototype ? found : undefined;
}

/** The browser's own recogniser. Throws unless the language is installed on the device. */
export async function createOnDeviceRecogniser(
  lang: string,
  context: AudioContext,
): Promise<Recogniser> {
  const SpeechRecognition = findOnDeviceRecognition();
  if (
    !SpeechRecognition ||
    (await SpeechRecognition.available({ langs: [lang], processLocally: true })) !== 'available'
  )
    throw new Error(
      `This browser cannot recognise ${lang} on the device, and Paddock does not let it send the audio away. Choose a server in Settings.`,
    );

  // The API accepts only a live track, so the utterance is played into one.
  const recognise: Recogniser = (samples, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
      buffer.getChannelData(0).set(samples);
      const source = new AudioBufferSourceNode(context, { buffer });
      const sink = context.createMediaStreamDestination();
      const recognition = Object.assign(new SpeechRecognition(), {
        lang,
        continuous: true,
        processLocally: true,
      });
      let text = '';
      recognition.onresult = ({ results }) =>
        (text = Array.from(results, (result) => result[0]?.transcript).join(''));
      recognition.onerror = ({ error }) =>
        error !== 'no-speech' && reject(new Error(`The browser reported an error: ${error}.`));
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
  let previous: Promise<unknown> = Promise.resolve();
  return (samples, signal) => {
    const result = previous.then(() => recognise(samples, signal));
    previous = result.catch(() => undefined);
    return result;
  };
}
