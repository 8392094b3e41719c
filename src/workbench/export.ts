import { base64Of } from '../agent/base64';
import type { JsonObject } from '../agent/json';
import { isWork, type Message } from '../agent/message';
import type { Bundle, SharedFile } from '../exchange/bundle';
import type { Shelf } from '../tools/shelf';
import type { Tool } from '../tools/tool';
import type { Chat } from './chat';
import type { Additions } from './import';
import { libraryOf, nameOf, policiesOn, toolsOn } from './library';
import type { Definition, Entry, Library, ToolEntry } from './library';
import { agentsOf, libraryFor, lineupOf } from './lineup';
import { BINARY, type Shelves } from './shelves';

/** Switches, grants, drafts and all else that belongs to this browser stay behind. */
export async function bundleOf(
  { tools, policies, agents, scenarios, chats }: Additions,
  shelves: Shelves,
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
    const files = await filesOn(shelves(`files ${id}`));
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

export async function filesOn(shelf: Shelf): Promise<SharedFile[]> {
  const blobs = [...(await shelf.all())];
  return Promise.all(blobs.map(async ([name, blob]) => ({ name, data: await base64Of(blob) })));
}

async function withBinary({ key, definition }: ToolEntry, shelves: Shelves): Promise<Tool> {
  const { program, ...rest } = definition;
  const binary = program && (await shelves(`program ${key}`).get(BINARY));
  return binary ? { ...rest, program: { ...program, data: await base64Of(binary) } } : rest;
}

/** An entry with all that it needs to work elsewhere. */
export function withItsNeeds(
  library: Library,
  kind: keyof Library,
  entry: Entry<Definition>,
): Library {
  const scenario = library.scenarios.find(({ key }) => kind === 'scenarios' && key === entry.key);
  const [first, ...others] = scenario
    ? agentsOf(library, scenario.definition)
    : library.agents.filter(({ key }) => kind === 'agents' && key === entry.key);
  return first
    ? libraryFor(library, { tools: [] }, { scenario, agents: [first, ...others] })
    : libraryOf((other) => (other === kind ? [entry] : []));
}

/** A chat with its agents, the tools and policies that are on in it, and those that its messages name. */
export function withItsLibrary(chat: Chat, messages: Message[], library: Library): Additions {
  const work = messages.filter(isWork);
  const acts = work.flatMap((message) => (message.role === 'tool' ? (message.acts ?? []) : []));
  const calls = [
    ...work.filter((message) => message.role === 'tool'),
    ...acts.filter(({ host }) => !host),
  ];
  const called = calls.flatMap(({ name }) => name ?? []);
  const heard = [...work, ...acts].flatMap(({ decisions = [] }) =>
    decisions.map(({ policy }) => policy),
  );
  const lineup = lineupOf(library, chat);
  const own = lineup?.ok
    ? libraryFor(library, chat, lineup.value)
    : { ...libraryOf(() => []), tools: toolsOn(library, chat) };
  return {
    ...own,
    tools: needed('tools', library.tools, own.tools, called),
    policies: needed(
      'policies',
      library.policies,
      [...policiesOn(library, chat), ...own.policies],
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
  for (const { definition } of on) lacking.delete(nameOf(definition, kind));
  return all.filter((entry) => on.includes(entry) || lacking.has(nameOf(entry.definition, kind)));
}
