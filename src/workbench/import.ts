import { blobOf } from '../agent/base64';
import { titleFrom } from '../agent/conversation';
import { newId } from '../agent/id';
import { canonicalJson, type JsonObject } from '../agent/json';
import type { Message } from '../agent/message';
import type { Bundle, SharedConversation, SharedFile, Switchboard } from '../exchange/bundle';
import type { Policy } from '../policy/policy';
import type { Agent, Scenario } from '../scenarios/scenario';
import type { Tool } from '../tools/tool';
import type { Chat } from './chat';
import { fingerprint } from '../agent/fingerprint';
import {
  KINDS,
  libraryOf,
  nameOf,
  nextOrder,
  switchInLibrary,
  type Definition,
  type Entry,
  type Library,
} from './library';
import { BINARY, type Shelved } from './shelves';

/** How something in a file stands to what is here: unknown, here already, or of a name in use. */
export type Standing = 'new' | 'same' | 'namesake';

export interface Arrival<T extends Definition> {
  entry: Entry<T>;
  standing: Standing;
  /** Its positions in the file, which may hold it more than once. */
  at: number[];
}

export interface ChatArrival {
  chat: Chat;
  messages: Message[];
  files: SharedFile[];
  standing: Standing;
  at: number;
}

/** What an import would do, for the user to review. Making it changes nothing. */
export interface ImportPlan {
  tools: Arrival<Tool>[];
  policies: Arrival<Policy>[];
  agents: Arrival<Agent>[];
  scenarios: Arrival<Scenario>[];
  chats: ChatArrival[];
  switches?: Switchboard;
  /** The binaries of the tools' programs, by position in the file. */
  programs: (string | undefined)[];
}

/** Records to be written together. */
export interface Additions extends Library {
  chats: { chat: Chat; messages: Message[] }[];
  shelved?: Shelved[];
}

/** `stored` gives the messages of the chat with an id, or `undefined` if there is no such chat. */
export async function planImport(
  bundle: Bundle,
  library: Library,
  stored: (id: string) => Promise<Message[] | undefined>,
  onProgress?: (done: number) => void,
): Promise<ImportPlan> {
  const origin = Object.keys(bundle.extra).length > 0 ? bundle.extra : undefined;
  const chats = new Map<string, ChatArrival>();
  for (const [at, shared] of bundle.conversations.entries()) {
    onProgress?.(at / bundle.conversations.length);
    const [id, standing] = await placeOf(
      shared,
      async (id) => chats.get(id)?.messages ?? stored(id),
    );
    const { messages, files = [] } = shared;
    if (!chats.has(id))
      chats.set(id, { chat: chatOf(shared, id, origin), messages, files, standing, at });
  }
  return {
    tools: arrivals('tools', bundle.tools.map(withoutBinary), library.tools, origin),
    policies: arrivals('policies', bundle.policies, library.policies, origin),
    agents: arrivals('agents', bundle.agents, library.agents, origin),
    scenarios: arrivals('scenarios', bundle.scenarios, library.scenarios, origin),
    chats: [...chats.values()],
    switches: bundle.switches,
    programs: bundle.tools.map(({ program }) => program?.data),
  };
}

function withoutBinary(tool: Tool): Tool {
  if (!tool.program) return tool;
  const { data = '', ...program } = tool.program;
  return { ...tool, program: { ...program, hash: fingerprint(data) } };
}

/** The files and programs of all that is not here already. */
export function shelvedOf({ tools, chats, programs }: ImportPlan): Shelved[] {
  const isAdded = ({ standing }: { standing: Standing }): boolean => standing !== 'same';
  return [
    ...tools.filter(isAdded).flatMap(({ entry, at: [at = 0] }): Shelved[] => {
      const data = programs[at];
      return data ? [{ owner: `program ${entry.key}`, name: BINARY, blob: blobOf(data) }] : [];
    }),
    ...chats.filter(isAdded).flatMap(({ chat, files }) =>
      files.map(({ name, data }): Shelved => ({
        owner: `files ${chat.id}`,
        name,
        blob: blobOf(data),
      })),
    ),
  ];
}

/** Without `enable`, no switch comes on and none goes off. */
export function additionsOf(plan: ImportPlan, library: Library, enable: boolean): Additions {
  const on = enable ? KINDS.flatMap((kind) => plan[kind].map(({ entry }) => entry.key)) : [];
  return {
    ...entriesOf(plan, library, on),
    chats: plan.chats.filter(({ standing }) => standing !== 'same'),
    shelved: shelvedOf(plan),
  };
}

/** The entries that are added or changed when a plan is carried out and these keys are switched on. */
export function entriesOf(plan: ImportPlan, library: Library, on: string[]): Library {
  return libraryOf((kind) => {
    const here: readonly Entry<Definition>[] = library[kind];
    const entries = plan[kind].map(({ entry }): Entry<Definition> => entry);
    const all = new Map([...here, ...entries].map((entry) => [entry.key, entry]));
    for (const entry of entries.filter(({ key }) => on.includes(key))) {
      for (const change of switchInLibrary([...all.values()], kind, entry, true))
        all.set(change.key, change);
    }
    const untouched = new Set(here.map(canonicalJson));
    return [...all.values()].filter((entry) => !untouched.has(canonicalJson(entry)));
  });
}

function arrivals<T extends Definition>(
  kind: keyof Library,
  definitions: T[],
  here: readonly Entry<T>[],
  origin: JsonObject | undefined,
): Arrival<T>[] {
  const known = new Map(here.map((entry) => [canonicalJson(entry.definition), entry]));
  const names = new Set(here.map(({ definition }) => nameOf(definition, kind)));
  const distinct = new Map<string, Arrival<T>>();
  for (const [index, definition] of definitions.entries()) {
    const [text, name] = [canonicalJson(definition), nameOf(definition, kind)];
    const same = known.get(text);
    const fresh = { key: newId(), enabled: false, order: nextOrder(here) + index, definition };
    const standing = same ? 'same' : names.has(name) ? 'namesake' : 'new';
    const arrival = distinct.get(text) ?? {
      entry: { ...(same ?? fresh), ...(origin && { origin }) },
      standing,
      at: [],
    };
    distinct.set(text, { ...arrival, at: [...arrival.at, index] });
    names.add(name);
  }
  return [...distinct.values()];
}

/** A conversation keeps its id where that is free. Else its content names it, so that importing twice adds it once. */
async function placeOf(
  shared: SharedConversation,
  stored: (id: string) => Promise<Message[] | undefined>,
): Promise<[string, Standing]> {
  let standing: Standing = 'new';
  for (const candidate of [() => shared.id, () => fingerprint(canonicalJson(shared))]) {
    const id = candidate();
    if (!id) continue;
    const messages = await stored(id);
    if (!messages) return [id, standing];
    const here = new Map(messages.map((message) => [message.id, message]));
    if (shared.messages.every((message) => isAlike(message, here.get(message.id))))
      return [id, 'same'];
    standing = 'namesake';
  }
  return [newId(), standing];
}

/** Sorting keys is slow, and they are nearly always in the same order. */
const isAlike = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a) === JSON.stringify(b) || canonicalJson(a) === canonicalJson(b);

function chatOf(shared: SharedConversation, id: string, origin: JsonObject | undefined): Chat {
  const { title, createdAt, updatedAt, leaf, settings = {}, messages, extra } = shared;
  const now = Date.now();
  return {
    id,
    title: title ?? titleFrom(messages.find(({ role }) => role === 'user')?.content ?? ''),
    createdAt: createdAt ?? updatedAt ?? now,
    updatedAt: updatedAt ?? createdAt ?? now,
    leaf: leaf ?? messages.at(-1)?.id ?? null,
    settings,
    extra,
    origin,
  };
}
