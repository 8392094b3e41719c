import type { JsonObject } from '../../formats/json';
import type { Outcome } from '../conversation/outcome';
import type { RecordingFields } from '../conversation/recording';

/**
 * Everything that a direct call and its sub-calls take from outside their own code passes through
 * one recorder. Each `key` is that of a `RecordingKey`, and says which part of the call is asking.
 */
export interface CallRecorder {
  /** The answer of a host function or an MCP server. */
  answer(key: string, signal: AbortSignal, getAnswer: () => Promise<Outcome>): Promise<Outcome>;
  /** The clock and random values that the tool's code must read. Without them, the code reads real ones. */
  fixedReadings(key: string): JsonObject | undefined;
  recordReadings(key: string, readings: JsonObject): void;
  /**
   * Records `has_read_outside` for one judgement, and returns the value that policies are to see.
   * The fact is recorded because a parallel call can change it at any moment.
   */
  recordHasReadOutside(current: boolean): boolean;
  /** Discards the recording, so that the call cannot be replayed. */
  discard(): void;
  /** The fields to store on the call's message. */
  finish(): RecordingFields;
}
