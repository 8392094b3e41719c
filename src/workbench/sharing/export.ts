import { isGenerated, type Message } from '../../agent';
import type { Bundle, SharedFile } from '../../exchange/bundle';
import { blobToBase64 } from '../../formats/base64';
import type { JsonObject } from '../../formats/json';
import type { BlobStore } from '../../tools/blob-store';
import type { Tool } from '../../tools/tool';
import { findScenarioAgents, libraryForAgents, selectAgents } from '../library/agents';
import { PROGRAM_BLOB_NAME, type OpenBlobStore } from '../library/blobs';
import type { Chat } from '../library/chat';
import {
  buildLibrary,
  definitionName,
  enabledPolicies,
  enabledTools,
  type Definition,
  type Entry,
  type Library,
  type ToolEntry,
} from '../library/library';
import type { RecordBatch } from './import';

/** Switches, grants, drafts and all else that belongs to this browser stay behind. */
export async function buildBundle(
  { tools, policies, agents, scenarios, chats }: RecordBatch,
  shelves: OpenBlobStore,
): Promise<Bundle> {
  const sources = [
    ...tools,
    ...policies,
    ...agents,
    ...scenarios,
    ...chats.map(({ chat }) => chat),
  ];
  const conversations = chats.map(async ({ chat, messages }) => {
    const { id, title, createdAt, updatedAt, leaf, settings, extra = {} } = chat;
    const files = await encodeFiles(shelves(`files ${id}`));
    return {
      id,
      title,
      createdAt,
      updatedAt,
      leaf,
      settings,
      messages,
      extra,
      ...(files.length > 0 && { files }),
    };
  });
  return {
    tools: await Promise.all(tools.map((entry) => withBinary(entry, shelves))),
    policies: policies.map(({ definition }) => definition),
    agents: agents.map(({ definition }) => definition),
    scenarios: scenarios.map(({ definition }) => definition),
    conversations: await Promise.all(conversations),
    extra: sources.reduce<JsonObject>((all, { origin }) => ({ ...all, ...origin }), {}),
  };
}

export async function encodeFiles(shelf: BlobStore): Promise<SharedFile[]> {
  const blobs = [...(await shelf.all())];
  return Promise.all(blobs.map(async ([name, blob]) => ({ name, data: await blobToBase64(blob) })));
}

async function withBinary({ key, definition }: ToolEntry, shelves: OpenBlobStore): Promise<Tool> {
  const { program, ...rest } = definition;
  const binary = program && (await shelves(`program ${key}`).get(PROGRAM_BLOB_NAME));
  return binary ? { ...rest, program: { ...program, data: await blobToBase64(binary) } } : rest;
}

/** An entry with all that it needs to work elsewhere. */
export function withDependencies(
  library: Library,
  kind: keyof Library,
  entry: Entry<Definition>,
): Library {
  const scenario = library.scenarios.find(({ key }) => kind === 'scenarios' && key === entry.key);
  const [first, ...others] = scenario
    ? findScenarioAgents(library, scenario.definition)
    : library.agents.filter(({ key }) => kind === 'agents' && key === entry.key);
  return first
    ? libraryForAgents(library, { tools: [] }, { scenario, agents: [first, ...others] })
    : buildLibrary((other) => (other === kind ? [entry] : []));
}

/** A chat with its agents, the tools and policies that are on in it, and those that its messages name. */
export function collectChatContents(
  chat: Chat,
  messages: Message[],
  library: Library,
): RecordBatch {
  const work = messages.filter(isGenerated);
  const acts = work.flatMap((message) => (message.role === 'tool' ? (message.acts ?? []) : []));
  const calls = [
    ...work.filter((message) => message.role === 'tool'),
    ...acts.filter(({ host }) => !host),
  ];
  const called = calls.flatMap(({ name }) => name ?? []);
  const heard = [...work, ...acts].flatMap(({ decisions = [] }) =>
    decisions.map(({ policy }) => policy),
  );
  const lineup = selectAgents(library, chat);
  const own = lineup?.ok
    ? libraryForAgents(library, chat, lineup.value)
    : { ...buildLibrary(() => []), tools: enabledTools(library, chat) };
  return {
    ...own,
    tools: needed('tools', library.tools, own.tools, called),
    policies: needed(
      'policies',
      library.policies,
      [...enabledPolicies(library, chat), ...own.policies],
      heard,
    ),
    chats: [{ chat, messages }],
  };
}

function needed<T extends Definition>(
  kind: keyof Library,
  all: readonly Entry<T>[],
  on: readonly Entry<T>[],
  named: string[],
): Entry<T>[] {
  const lacking = new Set(named);
  for (const { definition } of on) lacking.delete(definitionName(definition, kind));
  return all.filter(
    (entry) => on.includes(entry) || lacking.has(definitionName(entry.definition, kind)),
  );
}
