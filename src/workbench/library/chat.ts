import type { Conversation, Message } from '../../agent';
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
  /** Only in an imported chat: the ids of the user's messages that continued an imported branch. */
  continuedAt?: string[];
  pinnedAt?: number;
  /** Present in every imported chat: the conversation's unknown fields, kept so that an export restores them. */
  extra?: JsonObject;
  /** The unknown top-level fields of the file that the chat was imported from. */
  origin?: JsonObject;
}

export function isImported({ extra }: Chat): boolean {
  return extra !== undefined;
}

/** The id of the last message of a branch that came from a file. Everything before the user's first own message counts as such. */
export function findLastImported(chat: Chat, branch: readonly Message[]): string | undefined {
  if (!isImported(chat)) return undefined;
  const firstOwn = branch.find(({ id }) => chat.continuedAt?.includes(id));
  return (firstOwn ? firstOwn.parent : branch.at(-1)?.id) ?? undefined;
}

/** The change to a chat that marks a new message as the user's own. `branch` is what the message follows. */
export function markOwnMessage(chat: Chat, branch: readonly Message[], id: string): Partial<Chat> {
  const { continuedAt = [] } = chat;
  const isFirstOwn = isImported(chat) && !branch.some((one) => continuedAt.includes(one.id));
  return isFirstOwn ? { continuedAt: [...continuedAt, id] } : {};
}
