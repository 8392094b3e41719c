import type { Conversation } from '../../agent';
import type { JsonObject } from '../../formats/json';

/** A conversation as this browser keeps it. No file can set what is added here. */
export interface Chat extends Conversation {
  /** The keys of its tools. Until its first turn it has none of its own, and follows the library. */
  tools?: string[];
  /** Its exceptions, by key. A policy that is switched on later binds every chat without one. */
  policies?: Record<string, boolean>;
  /** The questions of policies that were answered with "Always allow" in it. */
  waivers?: string[];
  /** The keys of the scenario and agents that it has used, which a later namesake does not replace. */
  cast?: string[];
  pinnedAt?: number;
  /** The unknown fields of the imported conversation, and of the file that it came in. */
  extra?: JsonObject;
  origin?: JsonObject;
}
