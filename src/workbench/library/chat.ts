import type { Conversation } from '../../agent';
import type { JsonObject } from '../../formats/json';

/** A conversation as this browser stores it. An imported file cannot set the switches and waivers that are added here. */
export interface Chat extends Conversation {
  /** The keys of the chat's tools. Absent before the first turn, when the chat follows the library's switches. */
  tools?: string[];
  /** The policies that are switched on or off for this chat alone, by key. Every other policy follows the library's switch. */
  policies?: Record<string, boolean>;
  /** The keys of the policies' questions that the user answered with "Always allow" in this chat. */
  waivers?: string[];
  /** The keys of the scenario and the agents that the chat has used. A newer entry with the same name does not replace them. */
  cast?: string[];
  pinnedAt?: number;
  /** The unknown fields of the imported conversation, kept so that an export restores them. */
  extra?: JsonObject;
  /** The unknown top-level fields of the file that the chat was imported from. */
  origin?: JsonObject;
}
