import {
  DIRECT_CALL_KEY,
  isRepeatRefusal,
  refuse,
  storedOutcome,
  type CallHooks,
  type CallRecorder,
  type CallRecording,
  type Outcome,
  type RecordingFields,
  type ToolMessage,
} from '../../agent';
import type { JsonObject } from '../../formats/json';

const UNRECORDED = refuse(
  'error',
  'The recording holds no answer to this, and a replay asks nobody.',
);

/** Makes a turn's calls read from their recordings. `recordedResults` gives the recorded results of the current step. */
export function createPlaybackHooks(recordedResults: () => readonly ToolMessage[]): CallHooks {
  return {
    // Counting again would be wrong: calls that differed only in a redacted value look equal in a recording.
    findRepeats: (calls) =>
      calls.filter((_call, position) => isRepeatRefusal(recordedResults()[position]?.failure)),

    aroundCall({ position, counters, run }) {
      const recorded = recordedResults()[position];
      if (!recorded?.sealed) return run(new CallPlayback(recorded?.tape ?? {}));
      // A sealed call cannot be run again, but later policies must still count it.
      counters.addMessage(recorded);
      const { handoff, resultSource } = recorded;
      return Promise.resolve({ ...storedOutcome(recorded), handoff, resultSource });
    },
  };
}

/** Answers a call from its recording, and never uses the host, a server or the real clock. */
class CallPlayback implements CallRecorder {
  readonly #recording: CallRecording;
  #judgementsBeforeOutsideRead = 0;

  constructor(recording: CallRecording) {
    this.#recording = recording;
  }

  async answer(key: string, signal: AbortSignal): Promise<Outcome> {
    const answer = this.#recording[key]?.answer ?? UNRECORDED;
    // This request was still open when its call ended. Answering at once could make it win a race that it lost.
    if (!answer.ok && answer.failure.kind === 'stopped' && !signal.aborted)
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    return answer;
  }

  fixedReadings(key: string): JsonObject | undefined {
    return this.#recording[key]?.readings;
  }

  /** A recorded fetch answers at once, so the fact could become true too early. It stays false for as many judgements as it did when recorded. */
  recordHasReadOutside(current: boolean): boolean {
    const recordedCount = this.#recording[DIRECT_CALL_KEY]?.unread ?? 0;
    const hasRead = current && this.#judgementsBeforeOutsideRead >= recordedCount;
    if (!hasRead) this.#judgementsBeforeOutsideRead++;
    return hasRead;
  }

  recordReadings(): void {
    // A replay is not recorded.
  }

  discard(): void {
    // A replay has no recording to discard.
  }

  finish(): RecordingFields {
    return {};
  }
}
