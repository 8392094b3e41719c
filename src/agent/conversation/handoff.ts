import type { JsonObject } from '../../formats/json';

/** Which agent hands the conversation to which, and on what terms. The scenario decides this. */
export interface HandoffRoute {
  from: string;
  to: string;
  /** The next agent greets the user. */
  announced: boolean;
  /** The next agent may see the `context` that the tool attached. */
  sharesContext: boolean;
}

/**
 * The passing of a conversation from one agent to another. A handoff is stored on the result of the
 * call that made it, so the last handoff on a branch says which agent is active.
 */
export interface Handoff extends HandoffRoute {
  /** Why the conversation was handed over. */
  summary?: string;
  context?: JsonObject;
  /** What the departing agent says to the user. */
  message?: string;
  /** Replaces the next agent's own greeting. */
  greeting?: string;
}
