import { base64Of } from '../agent/base64';
import type { JsonObject } from '../agent/json';
import { isWork, type Message } from '../agent/message';
import type { Bundle, SharedFile } from '../exchange/bundle';
import type { Shelf } from '../tools/shelf';
import type { Tool } from '../tools/tool';
import type { Chat } from './chat';
import type { Additions } from './import';
import { nameOf, policiesOn, toolsOn } from './library';
import type { Definition, Entry, Library, ToolEntry } from './library';
import { BINARY, type Shelves } from './shelves';

/** Switches, grants, drafts and all else that belongs to this browser stay behind. */
export async function bundleOf(
  { tools, policies, chats }: Additions,
  shelves: Shelves,
): Promise<Bundle> {
  const sources = [...tools, ...policies, ...chats.map(({ chat }) => chat)];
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

/** A chat with the tools and policies that are on in it, and those that its messages name. */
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
  return {
    tools: needed('tools', library.tools, toolsOn(library, chat), called),
    policies: needed('policies', library.policies, policiesOn(library, chat), heard),
    chats: [{ chat, messages }],
  };
}

function needed<T extends Definition>(
  kind: keyof Library,
  all: readonly Entry<T>[],
  on: Entry<T>[],
  named: string[],
): Entry<T>[] {
  const lacking = new Set(named);
  for (const { definition } of on) lacking.delete(nameOf(definition, kind));
  return all.filter((entry) => on.includes(entry) || lacking.has(nameOf(entry.definition, kind)));
}
