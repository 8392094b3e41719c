import { errorMessage } from '../../formats/result';
import { stripServerName } from '../../models/server/model-info';
import { applyOverrides } from '../../scenarios/scenario';
import { createSpeaker } from '../../voice/create-speaker';
import { Dialogue, type DialogueHost, type DialoguePhase } from '../../voice/dialogue';
import { createOnDeviceRecogniser } from '../../voice/on-device';
import { createServerRecogniser, type Recogniser } from '../../voice/recognisers';
import type { Speaker } from '../../voice/speaker';
import { RecognitionQueue, type SpeechListener } from '../../voice/utterances';
import { needsConsent } from '../../workbench/turn/model-choice';
import type { Session } from '../state/chat/session.svelte';
import type { ConnectionState } from '../state/connection/connection.svelte';
import type { Notices } from '../state/notices/notices.svelte';
import type { PreferencesState } from '../state/preferences/preferences.svelte';

export type VoiceMode = 'dictation' | 'talk';

interface VoiceDependencies {
  connection: ConnectionState;
  preferences: PreferencesState;
  notices: Notices;
}

/** The microphone of one chat, from when it is opened until it is closed. */
export class VoiceState {
  #queued = $state.raw<string[]>([]);
  #error = $state<string>();
  readonly #deps: VoiceDependencies;
  readonly #session: Session;
  readonly #closing = new AbortController();
  readonly #finished = new AbortController();
  readonly #playbackContext = new AudioContext();
  /** Listening has its own context, because the playback context is sometimes paused. */
  readonly #listeningContext = new AudioContext();
  /** Settles when the microphone is open, with the function that ends the speech detector. */
  readonly #opened: Promise<(() => Promise<void>) | undefined>;
  #phase = $state<DialoguePhase | 'starting' | 'off'>('starting');
  #utterances?: RecognitionQueue;
  #dialogue?: Dialogue;
  #isShown = true;

  constructor(deps: VoiceDependencies, session: Session, mode: VoiceMode) {
    this.#deps = deps;
    this.#session = session;
    this.#opened = this.#open(mode).catch((error: unknown) => {
      if (!this.#closing.signal.aborted) this.#error = errorMessage(error);
      void this.close();
      return undefined;
    });
  }

  /** The recognised utterances that are waiting for the current turn to end. */
  get queued(): readonly string[] {
    return this.#queued;
  }

  get error(): string | undefined {
    return this.#error;
  }

  get phase(): DialoguePhase | 'starting' | 'off' {
    // The dialogue does not know about a turn that started before the microphone was opened.
    const isWaiting = this.#phase === 'listening' && this.#dialogue && this.#session.busy;
    return isWaiting ? 'thinking' : this.#phase;
  }

  stopSpeaking(): void {
    this.#dialogue?.interruptReply();
  }

  /** Closes the microphone. Speech up to this point is still recognised, and is added to the composer. */
  async close(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    this.#session.turns.setDialogue(undefined);
    this.#dialogue?.close();
    // Opening can wait indefinitely on the browser's permission prompt, so the phase changes before
    // that is awaited.
    this.#phase = this.#phase === 'starting' ? 'off' : 'recognising';
    this.#queued = [];
    const endDetector = await this.#opened;
    await endDetector?.().catch(() => undefined);
    await this.#utterances?.settled;
    this.#finished.abort();
    void this.#playbackContext.close();
    void this.#listeningContext.close();
    this.#phase = 'off';
  }

  /** Closes the microphone when its bar is removed. Later errors are shown as toasts. */
  dispose(): Promise<void> {
    this.#isShown = false;
    return this.close();
  }

  readonly #reportError = (text: string): void => {
    if (this.#isShown) this.#error = text;
    else this.#deps.notices.show({ tone: 'bad', text });
  };

  async #open(mode: VoiceMode): Promise<(() => Promise<void>) | undefined> {
    const { preferences } = this.#deps;
    await preferences.ready;
    const { language = navigator.language, speaker: speakerSettings = {} } =
      preferences.values.voice ?? {};
    const [{ openMicrophone }, recognise, speaker] = await Promise.all([
      import('../../voice/microphone'),
      this.#createRecogniser(language),
      mode === 'talk' ? createSpeaker(speakerSettings, language, this.#playbackContext) : undefined,
    ]);
    if (this.#closing.signal.aborted) return undefined;
    const utterances = new RecognitionQueue(recognise, this.#finished.signal);
    this.#utterances = utterances;
    const close = await openMicrophone(
      speaker ? this.#talk(speaker, utterances) : this.#dictate(utterances),
      () => {
        this.#error = 'The microphone was disconnected.';
        void this.close();
      },
      this.#listeningContext,
      this.#closing.signal,
    );
    if (this.#phase === 'starting') this.#phase = 'listening';
    return close;
  }

  /**
   * Without an address in the settings, speech goes to the server of the named model, or else of
   * the first local model with the `audio` capability.
   */
  async #createRecogniser(language: string): Promise<Recogniser> {
    const { preferences, connection } = this.#deps;
    const { kind, ...endpoint } = preferences.values.voice?.recogniser ?? {};
    if (kind === 'browser') return createOnDeviceRecogniser(language, this.#listeningContext);
    if (endpoint.address) return createServerRecogniser(endpoint, language);
    await connection.ready(endpoint.model);
    const model = connection.models.find(({ name, capabilities, cloud }) =>
      endpoint.model ? name === endpoint.model : !cloud && capabilities?.includes('audio'),
    );
    const server = model && connection.findServer(model);
    if (!server || needsConsent(model, preferences.models))
      throw new Error(
        'No model on the server accepts audio. Pull one that does, such as gemma4, or name a transcription server under Voice in Settings.',
      );
    return createServerRecogniser(
      { address: server.address, token: server.token, model: stripServerName(model) },
      language,
    );
  }

  readonly #appendToDraft = (text: string): void => {
    const { draft } = this.#session;
    if (text) draft.set({ text: `${draft.text}${/\S$/.test(draft.text) ? ' ' : ''}${text}` });
  };

  #dictate(utterances: RecognitionQueue): SpeechListener {
    let isHearing = false;
    const updatePhase = (hearing = isHearing): void => {
      isHearing = hearing;
      if (this.#closing.signal.aborted) return;
      if (hearing) this.#phase = 'hearing';
      else this.#phase = utterances.pending > 0 ? 'recognising' : 'listening';
    };
    return {
      detected: () => updatePhase(true),
      confirmed: () => (this.#error = undefined),
      dismissed: () => updatePhase(false),
      ended: (samples) => {
        utterances.add(samples, (result) => {
          if (typeof result === 'string') this.#reportError(result);
          else this.#appendToDraft(result.text);
          updatePhase();
        });
        updatePhase(false);
      },
    };
  }

  #talk(speaker: Speaker, utterances: RecognitionQueue): SpeechListener {
    const session = this.#session;
    const host: DialogueHost = {
      speaker,
      keepUnsent: this.#appendToDraft,
      idle: () => session.turns.idle,
      stop: () => session.turns.stop(),
      isBusy: () => session.busy,
      countCharactersUpTo(id) {
        const path = session.writer.tree.pathTo(id);
        return path
          .slice(path.findLastIndex(({ role }) => role === 'user') + 1)
          .reduce((sum, { role, content }) => sum + (role === 'assistant' ? content.length : 0), 0);
      },
      findVoice(name) {
        const { agents, scenario } = session.agent.selection ?? {};
        const agent = agents?.find(({ definition }) => definition.name === name)?.definition;
        return (agent && applyOverrides(agent, scenario?.definition).voice) ?? {};
      },
      send: async (content, heard) => {
        let isAccepted = false;
        await session.turns.send({ content, heard }, () => (isAccepted = true));
        return isAccepted;
      },
      onError: this.#reportError,
      onChange: () => {
        if (this.#closing.signal.aborted || this.#phase === 'starting') return;
        this.#phase = dialogue.phase;
        this.#queued = dialogue.queue.map(({ text }) => text);
      },
    };
    const dialogue = new Dialogue(host, utterances);
    this.#dialogue = dialogue;
    session.turns.setDialogue(dialogue);
    return {
      detected: () => dialogue.detected(),
      confirmed: () => {
        this.#error = undefined;
        dialogue.confirmed();
      },
      dismissed: () => dialogue.dismissed(),
      ended: (samples) => dialogue.ended(samples),
    };
  }
}
