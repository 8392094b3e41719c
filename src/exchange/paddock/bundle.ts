import type { Conversation, Message } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Policy } from '../../policy/policy';
import type { Agent, Scenario } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import type { ToolVersion } from '../../tools/versions';

/** The contents of an imported or exported file, whatever its format. Unknown fields are preserved. */
export interface Bundle {
  tools: Tool[];
  policies: Policy[];
  agents: Agent[];
  scenarios: Scenario[];
  conversations: SharedConversation[];
  switches?: BackupState;
  /** The unknown fields at the top of the file. */
  extra: JsonObject;
  /** What the reader left out or changed, for the user to know. */
  notes?: string[];
}

export const EMPTY_BUNDLE: Bundle = {
  tools: [],
  policies: [],
  agents: [],
  scenarios: [],
  conversations: [],
  extra: {},
};

export interface SharedConversation extends Partial<Conversation> {
  /** Every message has an id, and comes after its parent. */
  messages: Message[];
  /** The files in the chat's folder. */
  files?: SharedFile[];
  /**
   * The conversation's unknown fields. They are kept apart so that none can pass for one of the
   * store's own fields.
   */
  extra: JsonObject;
}

export interface SharedFile {
  name: string;
  /** Base64. */
  data: string;
}

/**
 * What was enabled when a backup was made, as indexes into the bundle's lists. Only "Restore"
 * applies it.
 */
export interface BackupState {
  tools: number[];
  policies: number[];
  agents?: number[];
  scenarios?: number[];
  /**
   * For each tool, its earlier versions and its values in `host.store`. The key has this name in
   * the file.
   */
  belongings?: { versions?: ToolVersion[]; values?: SharedFile[] }[];
  conversations: {
    tools?: number[];
    policiesOn?: number[];
    policiesOff?: number[];
    pinnedAt?: number;
  }[];
}
