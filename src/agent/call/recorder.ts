import type { JsonObject } from '../../formats/json';
import type { Outcome } from '../conversation/outcome';
import {
  DIRECT_CALL_KEY,
  type CallRecording,
  type RecordedEntry,
  type RecordingFields,
} from '../conversation/recording';
import type { CallRecorder } from '../turn/call-recorder';

/** A recording is part of its call's message, which is read whenever the chat is opened. */
const MAX_RECORDING_LENGTH = 2_000_000;

/** Lets a call use the real host, servers and clock, and records what the call gets from them. */
export class LiveRecorder implements CallRecorder {
  readonly #recording: CallRecording = {};
  #length = 0;
  #isDiscarded = false;
  #judgementsBeforeOutsideRead = 0;

  async answer(
    key: string,
    _signal: AbortSignal,
    getAnswer: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const answer = await getAnswer();
    this.#add(key, { answer });
    return answer;
  }

  fixedReadings(): undefined {
    return undefined;
  }

  recordReadings(key: string, readings: JsonObject): void {
    this.#add(key, { readings });
  }

  recordHasReadOutside(current: boolean): boolean {
    if (!current) this.#judgementsBeforeOutsideRead++;
    return current;
  }

  discard(): void {
    this.#isDiscarded = true;
  }

  finish(): RecordingFields {
    if (this.#isDiscarded) return { sealed: true };
    const recording = this.#recording;
    const entries = Object.values(recording);
    if (entries.length === 0) return {};
    if (!entries.some(({ answer }) => answer?.outside)) return { tape: recording };
    const direct = { ...recording[DIRECT_CALL_KEY], unread: this.#judgementsBeforeOutsideRead };
    return { tape: { ...recording, [DIRECT_CALL_KEY]: direct } };
  }

  #add(key: string, entry: RecordedEntry): void {
    if (this.#isDiscarded) return;
    this.#length += JSON.stringify(entry).length;
    if (this.#length > MAX_RECORDING_LENGTH) this.discard();
    else this.#recording[key] = entry;
  }
}
