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
  /** Sound is played through one. The other is for listening, and is never paused. */
  readonly #contexts = [new AudioContext(), new AudioContext()] as const;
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

  /** What was said, and waits for its turn. */
  get queued(): readonly string[] {
    return this.#queued;
  }

  get error(): string | undefined {
    return this.#error;
  }

  get phase(): DialoguePhase | 'starting' | 'off' {
    // The dialogue knows nothing of a turn that began before it.
    const isWaiting = this.#phase === 'listening' && this.#dialogue && this.#session.busy;
    return isWaiting ? 'thinking' : this.#phase;
  }

  stopSpeaking(): void {
    this.#dialogue?.interruptReply();
  }

  /** What was said by then is still recognised, and lands in the composer. */
  async close(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    this.#session.turns.setDialogue(undefined);
    this.#dialogue?.close();
    // An opening may wait for ever, on the browser's question.
    [this.#phase, this.#queued] = [this.#phase === 'starting' ? 'off' : 'recognising', []];
    const endDetector = await this.#opened;
    await endDetector?.().catch(() => undefined);
    await this.#utterances?.settled;
    this.#finished.abort();
    for (const context of this.#contexts) void context.close();
    this.#phase = 'off';
  }

  /** Closes it when nothing shows it any more. */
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
    const { language = navigator.language, speaker: wishes = {} } = preferences.values.voice ?? {};
    const [{ openMicrophone }, recognise, speaker] = await Promise.all([
      import('../../voice/microphone'),
      this.#createRecogniser(language),
      mode === 'talk' ? createSpeaker(wishes, language, this.#contexts[0]) : undefined,
    ]);
    if (this.#closing.signal.aborted) return undefined;
    const utterances = (this.#utterances = new RecognitionQueue(recognise, this.#finished.signal));
    const close = await openMicrophone(
      speaker ? this.#talk(speaker, utterances) : this.#dictate(utterances),
      () => {
        this.#error = 'The microphone was disconnected.';
        void this.close();
      },
      this.#contexts[1],
      this.#closing.signal,
    );
    if (this.#phase === 'starting') this.#phase = 'listening';
    return close;
  }

  /** Without an address of its own it is the server of the model that hears, which is one with the `audio` capability unless it is named. */
  async #createRecogniser(language: string): Promise<Recogniser> {
    const { preferences, connection } = this.#deps;
    const { kind, ...endpoint } = preferences.values.voice?.recogniser ?? {};
    if (kind === 'browser') return createOnDeviceRecogniser(language, this.#contexts[1]);
    if (endpoint.address) return createServerRecogniser(endpoint, language);
    await connection.ready(endpoint.model);
    const model = connection.models.find(({ name, capabilities, cloud }) =>
      endpoint.model ? name === endpoint.model : !cloud && capabilities?.includes('audio'),
    );
    const server = model && connection.findServer(model);
    if (!server || needsConsent(model, preferences.models))
      throw new Error(
        'No model here can hear. Pull one with audio, such as gemma4, or name a transcription server under Voice in Settings.',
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
    const show = (hearing = isHearing): void => {
      isHearing = hearing;
      if (!this.#closing.signal.aborted)
        this.#phase = hearing ? 'hearing' : utterances.pending > 0 ? 'recognising' : 'listening';
    };
    return {
      detected: () => show(true),
      confirmed: () => (this.#error = undefined),
      dismissed: () => show(false),
      ended: (samples) => {
        utterances.add(samples, (result) => {
          if (typeof result === 'string') this.#reportError(result);
          else this.#appendToDraft(result.text);
          show();
        });
        show(false);
      },
    };
  }

  #talk(speaker: Speaker, utterances: RecognitionQueue): SpeechListener {
    const session = this.#session;
    const partner: DialogueHost = {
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
        let isTaken = false;
        await session.turns.send({ content, heard }, () => (isTaken = true));
        return isTaken;
      },
      onError: this.#reportError,
      onChange: () => {
        if (this.#closing.signal.aborted || this.#phase === 'starting') return;
        [this.#phase, this.#queued] = [dialogue.phase, dialogue.queue.map(({ text }) => text)];
      },
    };
    const dialogue = (this.#dialogue = new Dialogue(partner, utterances));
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
