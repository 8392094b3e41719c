import type { JsonObject } from '../../formats/json';
import type { Outcome } from './outcome';

/**
 * Everything that a call took from outside its own code, which lets a replay run the call again
 * with no network, store or user. The key says which part of the call took an entry: see
 * `RecordingKey`.
 */
export type CallRecording = Record<string, RecordedEntry>;

/** The key of the direct call's own entry. */
export const DIRECT_CALL_KEY = 'call';

export interface RecordedEntry {
  /** What a host function or an MCP server answered. */
  answer?: Outcome;
  /** The clock and random values that the tool's code read. */
  readings?: JsonObject;
  /**
   * Only for the direct call: how many times policies judged it while `has_read_outside` was still
   * false. That fact never turns false again, so a replay gives false this many times and then true.
   */
  unread?: number;
}

/** The fields of a tool's message that hold its recording. Their names are part of the file format. */
export interface RecordingFields {
  tape?: CallRecording;
  /** The recording was discarded, because it was too large or could hold a redacted value. The call cannot be run again. */
  sealed?: true;
}
