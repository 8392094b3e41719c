import type { Ending, Usage } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';

/** A part of another program's message. An id or a name that it does not give is empty. */
export type MessagePart =
  | { kind: 'text' | 'thinking'; text: string }
  | { kind: 'call'; id: string; name: string; input: Json | undefined }
  | { kind: 'result'; id: string; name: string; text: string }
  | { kind: 'document'; name: string; text: string }
  /** `source` is bytes, base64 or an address, and is empty if the export lacks the image. */
  | { kind: 'image'; name: string; source: Uint8Array | string }
  /** `what` completes "Left out: …". */
  | { kind: 'unread'; what: string };

/** A message as another program keeps it. It may hold a whole tool loop, or nothing. */
export interface ForeignMessage {
  id?: string;
  /** If this is absent, the parent is the previous message. */
  parent?: string | null;
  /** The order of its children, where that is recorded. */
  children?: Json;
  role: string;
  parts: MessagePart[];
  createdAt?: number;
  model?: string;
  usage?: Usage;
  ending?: Ending;
}

/** The common form that every format is read into. Its ids and links have not been checked yet. */
export interface ForeignChat {
  id?: string;
  title?: string;
  createdAt?: number;
  updatedAt?: number;
  system?: string;
  /** Sampling options, under Ollama's names. */
  options?: JsonObject;
  /** The id of a message on the branch that was shown. */
  active?: string;
  messages: ForeignMessage[];
}

/** Gives the bytes of a file that came in the same archive, by the id that its name starts with. */
export type AssetResolver = (id: string) => Uint8Array | undefined;

/**
 * Another program's export format. None of them names itself or a version, so each is recognised
 * by its shape.
 */
export interface ForeignFormat {
  name: string;
  matches: (record: JsonObject) => boolean;
  read: (record: JsonObject, assets: AssetResolver) => ForeignChat;
}
