import type { Conversation, Message } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Policy } from '../../policy/policy';
import type { Agent, Scenario } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import type { ToolVersion } from '../../tools/versions';

/** What a file holds, whatever its format. Fields that we do not know stay where they were found. */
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
  /** Linked, and each after its parent. */
  messages: Message[];
  /** The folder that its tools work in. */
  files?: SharedFile[];
  /** Its unknown fields. They are set apart so that none can pass for a field of the store's. */
  extra: JsonObject;
}

export interface SharedFile {
  name: string;
  /** Base64. */
  data: string;
}

/** In a backup: what was switched on, by position in the lists. Only "Restore" heeds it. */
export interface BackupState {
  tools: number[];
  policies: number[];
  agents?: number[];
  scenarios?: number[];
  /** For each tool, its earlier versions and what it keeps in `host.store`. */
  belongings?: { versions?: ToolVersion[]; values?: SharedFile[] }[];
  conversations: {
    tools?: number[];
    policiesOn?: number[];
    policiesOff?: number[];
    pinnedAt?: number;
  }[];
}
