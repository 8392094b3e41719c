import { DEFINITION_KINDS, makeTitle, newId, type Message } from '../../agent';
import type {
  BackupState,
  Bundle,
  SharedConversation,
  SharedFile,
} from '../../exchange/paddock/bundle';
import { base64ToBlob } from '../../formats/base64';
import { fingerprint } from '../../formats/fingerprint';
import { canonicalJson, type JsonObject } from '../../formats/json';
import type { Policy } from '../../policy/policy';
import type { Agent, Scenario } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import { PROGRAM_BLOB_NAME, type BlobRecord } from '../library/blobs';
import type { Chat } from '../library/chat';
import {
  buildLibrary,
  definitionName,
  nextOrder,
  switchInLibrary,
  type Definition,
  type Entry,
  type Library,
} from '../library/library';

/** How an item in a file compares with this browser's data: new, already here, or different from an existing item with the same name or id. */
export type ImportStatus = 'new' | 'same' | 'name-taken';

export interface ImportItem<T extends Definition> {
  entry: Entry<T>;
  status: ImportStatus;
  /** The definition's positions in the file, which may list it more than once. */
  positions: number[];
}

export interface ChatImportItem {
  chat: Chat;
  messages: Message[];
  files: SharedFile[];
  status: ImportStatus;
  position: number;
}

/** What an import would do, for the user to review. Making a plan changes nothing. */
export interface ImportPlan {
  tools: ImportItem<Tool>[];
  policies: ImportItem<Policy>[];
  agents: ImportItem<Agent>[];
  scenarios: ImportItem<Scenario>[];
  chats: ChatImportItem[];
  backupState?: BackupState;
  /** The binaries of the tools' programs, by position in the file. */
  programs: (string | undefined)[];
}

/** Records to be written together. */
export interface RecordBatch extends Library {
  chats: { chat: Chat; messages: Message[] }[];
  blobs?: BlobRecord[];
}

/** `readStoredMessages` gives the messages of the chat with an id, or `undefined` if there is no such chat. */
export async function planImport(
  bundle: Bundle,
  library: Library,
  readStoredMessages: (id: string) => Promise<Message[] | undefined>,
  onProgress?: (done: number) => void,
): Promise<ImportPlan> {
  const origin = Object.keys(bundle.extra).length > 0 ? bundle.extra : undefined;
  const chats = new Map<string, ChatImportItem>();
  for (const [position, shared] of bundle.conversations.entries()) {
    onProgress?.(position / bundle.conversations.length);
    const [id, status] = await chooseChatId(
      shared,
      async (id) => chats.get(id)?.messages ?? readStoredMessages(id),
    );
    const { messages, files = [] } = shared;
    if (!chats.has(id))
      chats.set(id, { chat: toChat(shared, id, origin), messages, files, status, position });
  }
  return {
    tools: planDefinitions('tools', bundle.tools.map(withoutBinary), library.tools, origin),
    policies: planDefinitions('policies', bundle.policies, library.policies, origin),
    agents: planDefinitions('agents', bundle.agents, library.agents, origin),
    scenarios: planDefinitions('scenarios', bundle.scenarios, library.scenarios, origin),
    chats: [...chats.values()],
    backupState: bundle.switches,
    programs: bundle.tools.map(({ program }) => program?.data),
  };
}

function withoutBinary(tool: Tool): Tool {
  if (!tool.program) return tool;
  const { data = '', ...program } = tool.program;
  return { ...tool, program: { ...program, hash: fingerprint(data) } };
}

/** The files and programs of the chats and tools that will be added. */
export function blobsToAdd({ tools, chats, programs }: ImportPlan): BlobRecord[] {
  const isAdded = ({ status }: { status: ImportStatus }): boolean => status !== 'same';
  return [
    ...tools.filter(isAdded).flatMap(({ entry, positions: [position = 0] }): BlobRecord[] => {
      const data = programs[position];
      return data
        ? [{ owner: `program ${entry.key}`, name: PROGRAM_BLOB_NAME, blob: base64ToBlob(data) }]
        : [];
    }),
    ...chats.filter(isAdded).flatMap(({ chat, files }) =>
      files.map(({ name, data }): BlobRecord => ({
        owner: `files ${chat.id}`,
        name,
        blob: base64ToBlob(data),
      })),
    ),
  ];
}

/** The records that an import writes. Without `enable`, no switch changes. */
export function recordsToAdd(plan: ImportPlan, library: Library, enable: boolean): RecordBatch {
  const on = enable
    ? DEFINITION_KINDS.flatMap((kind) => plan[kind].map(({ entry }) => entry.key))
    : [];
  return {
    ...entriesToWrite(plan, library, on),
    chats: plan.chats.filter(({ status }) => status !== 'same'),
    blobs: blobsToAdd(plan),
  };
}

/** The entries that are added or changed when a plan is carried out and these keys are switched on. */
export function entriesToWrite(plan: ImportPlan, library: Library, on: string[]): Library {
  return buildLibrary((kind) => {
    const existing: readonly Entry<Definition>[] = library[kind];
    const entries = plan[kind].map(({ entry }): Entry<Definition> => entry);
    const all = new Map([...existing, ...entries].map((entry) => [entry.key, entry]));
    for (const entry of entries.filter(({ key }) => on.includes(key))) {
      for (const change of switchInLibrary([...all.values()], kind, entry, true))
        all.set(change.key, change);
    }
    const untouched = new Set(existing.map(canonicalJson));
    return [...all.values()].filter((entry) => !untouched.has(canonicalJson(entry)));
  });
}

function planDefinitions<T extends Definition>(
  kind: keyof Library,
  definitions: T[],
  existing: readonly Entry<T>[],
  origin: JsonObject | undefined,
): ImportItem<T>[] {
  const known = new Map(existing.map((entry) => [canonicalJson(entry.definition), entry]));
  const names = new Set(existing.map(({ definition }) => definitionName(definition, kind)));
  const distinct = new Map<string, ImportItem<T>>();
  for (const [index, definition] of definitions.entries()) {
    const [text, name] = [canonicalJson(definition), definitionName(definition, kind)];
    const same = known.get(text);
    const fresh = { key: newId(), enabled: false, order: nextOrder(existing) + index, definition };
    const status = same ? 'same' : names.has(name) ? 'name-taken' : 'new';
    const item = distinct.get(text) ?? {
      entry: { ...(same ?? fresh), ...(origin && { origin }) },
      status,
      positions: [],
    };
    distinct.set(text, { ...item, positions: [...item.positions, index] });
    names.add(name);
  }
  return [...distinct.values()];
}

/** A conversation keeps its id if that id is free. Otherwise its id is a hash of its content, so importing a file twice adds the conversation once. */
async function chooseChatId(
  shared: SharedConversation,
  readStoredMessages: (id: string) => Promise<Message[] | undefined>,
): Promise<[string, ImportStatus]> {
  let status: ImportStatus = 'new';
  for (const candidate of [() => shared.id, () => fingerprint(canonicalJson(shared))]) {
    const id = candidate();
    if (!id) continue;
    const messages = await readStoredMessages(id);
    if (!messages) return [id, status];
    const existing = new Map(messages.map((message) => [message.id, message]));
    if (shared.messages.every((message) => isEqualJson(message, existing.get(message.id))))
      return [id, 'same'];
    status = 'name-taken';
  }
  return [newId(), status];
}

/** The quick comparison comes first, because sorting keys is slow and they are nearly always in the same order. */
const isEqualJson = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a) === JSON.stringify(b) || canonicalJson(a) === canonicalJson(b);

function toChat(shared: SharedConversation, id: string, origin: JsonObject | undefined): Chat {
  const { title, createdAt, updatedAt, leaf, settings = {}, messages, extra } = shared;
  const now = Date.now();
  return {
    id,
    title: title ?? makeTitle(messages.find(({ role }) => role === 'user')?.content ?? ''),
    createdAt: createdAt ?? updatedAt ?? now,
    updatedAt: updatedAt ?? createdAt ?? now,
    leaf: leaf ?? messages.at(-1)?.id ?? null,
    settings,
    extra,
    origin,
  };
}
