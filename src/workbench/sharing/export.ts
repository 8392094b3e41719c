import { isGenerated, type Message } from '../../agent';
import type { Bundle, SharedFile } from '../../exchange/paddock/bundle';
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

/** Builds the contents of a Paddock file. Switches, grants, drafts and everything else that belongs to this browser are left out. */
export async function buildBundle(
  { tools, policies, agents, scenarios, chats }: RecordBatch,
  openBlobStore: OpenBlobStore,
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
    const files = await encodeFiles(openBlobStore(`files ${id}`));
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
    tools: await Promise.all(tools.map((entry) => withBinary(entry, openBlobStore))),
    policies: policies.map(({ definition }) => definition),
    agents: agents.map(({ definition }) => definition),
    scenarios: scenarios.map(({ definition }) => definition),
    conversations: await Promise.all(conversations),
    extra: sources.reduce<JsonObject>((all, { origin }) => ({ ...all, ...origin }), {}),
  };
}

export async function encodeFiles(store: BlobStore): Promise<SharedFile[]> {
  const blobs = [...(await store.all())];
  return Promise.all(blobs.map(async ([name, blob]) => ({ name, data: await blobToBase64(blob) })));
}

async function withBinary(
  { key, definition }: ToolEntry,
  openBlobStore: OpenBlobStore,
): Promise<Tool> {
  const { program, ...rest } = definition;
  const binary = program && (await openBlobStore(`program ${key}`).get(PROGRAM_BLOB_NAME));
  return binary ? { ...rest, program: { ...program, data: await blobToBase64(binary) } } : rest;
}

/** An entry together with the agents, tools and policies that it needs in order to work in another browser. */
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

/** A chat together with its agents, its enabled tools and policies, and any others that its messages mention. */
export function collectChatContents(
  chat: Chat,
  messages: Message[],
  library: Library,
): RecordBatch {
  const generated = messages.filter(isGenerated);
  const subCalls = generated.flatMap((message) =>
    message.role === 'tool' ? (message.acts ?? []) : [],
  );
  const calls = [
    ...generated.filter((message) => message.role === 'tool'),
    ...subCalls.filter(({ host }) => !host),
  ];
  const called = calls.flatMap(({ name }) => name ?? []);
  const decidingPolicies = [...generated, ...subCalls].flatMap(({ decisions = [] }) =>
    decisions.map(({ policy }) => policy),
  );
  const selection = selectAgents(library, chat);
  const own = selection?.ok
    ? libraryForAgents(library, chat, selection.value)
    : { ...buildLibrary(() => []), tools: enabledTools(library, chat) };
  return {
    ...own,
    tools: withMentioned('tools', library.tools, own.tools, called),
    policies: withMentioned(
      'policies',
      library.policies,
      [...enabledPolicies(library, chat), ...own.policies],
      decidingPolicies,
    ),
    chats: [{ chat, messages }],
  };
}

/** The entries in `enabled`, and those in `all` that supply a mentioned name which `enabled` lacks. */
function withMentioned<T extends Definition>(
  kind: keyof Library,
  all: readonly Entry<T>[],
  enabled: readonly Entry<T>[],
  mentioned: string[],
): Entry<T>[] {
  const lacking = new Set(mentioned);
  for (const { definition } of enabled) lacking.delete(definitionName(definition, kind));
  return all.filter(
    (entry) => enabled.includes(entry) || lacking.has(definitionName(entry.definition, kind)),
  );
}
